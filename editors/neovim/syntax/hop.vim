" Highlighting for HOP. The server's semantic tokens refine it.
if exists('b:current_syntax')
  finish
endif

syntax match hopOperator /[-+*\/%<>=!^@|&\\λ→]\|'\ze(/
syntax match hopDelimiter /;;/
syntax keyword hopKeyword if then else let in
syntax match hopNumber /\<\d\+\%(\.\d\+\)\?\%([eE][+-]\?\d\+\)\?\>/
syntax match hopField /\.\@1<=\K\k*/
syntax match hopCase /\%(#\@1<!\[\)\@2<=\K\k*/
syntax match hopHole /?\k*/
syntax match hopDefinition /^\K\k*\ze\%(\%(\s\+\K\k*@\?\|\s*([^()=]*)\)*\s*==\@!\|\s*::\)/
syntax match hopImport /^import\ze\s*"\|\%("\s\)\@2<=as\>/
syntax region hopTypeText matchgroup=hopKeyword start=/::\|^type\ze\s\+\u/ matchgroup=NONE end=/\ze;;\|^\ze[^ \t)}\]]/
      \ contains=hopType,hopWhere,hopCase,hopOperator,hopString,hopComment,hopBlockComment
syntax match hopType /\<\u\k*/ contained
syntax keyword hopWhere where contained
syntax region hopString start=/"/ skip=/\\./ end=/"\|$/ contains=hopEscape
syntax match hopEscape /\\\%(["\\\/bfnrt]\|u\x\{4}\)/ contained
syntax match hopComment /--.*\|\%^#!.*/ contains=@Spell
syntax region hopBlockComment start=/{-/ end=/-}/ contains=hopBlockComment,@Spell
syntax sync minlines=200

highlight default link hopOperator Operator
highlight default link hopDelimiter Delimiter
highlight default link hopKeyword Keyword
highlight default link hopWhere Keyword
highlight default link hopNumber Number
highlight default link hopField Identifier
highlight default link hopCase Constant
highlight default link hopHole Todo
highlight default link hopDefinition Function
highlight default link hopImport Include
highlight default link hopType Type
highlight default link hopString String
highlight default link hopEscape SpecialChar
highlight default link hopComment Comment
highlight default link hopBlockComment Comment

let b:current_syntax = 'hop'
