" Highlighting for ML-ART. The server's semantic tokens refine it.
if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,192-255,'
syntax match mlartOperator /[-+*\/<>=@^!&|:→×∀∃]/
syntax match mlartDelimiter /;;/
syntax keyword mlartKeyword and begin do done dynamic else end exception exists forall fun function if in let
syntax keyword mlartKeyword match mod of or rec then try type while with
syntax match mlartModifier /\<\%(pre\|abs\)\ze\s*\.\|\<\%(Exist\|All\)\ze\s*(/
syntax keyword mlartBoolean true false
syntax keyword mlartType int bool string unit dyn exn list ref
syntax match mlartTypeVariable /\<'\k\+\|\<[α-ω]\>/
syntax match mlartNumber /\<\d\+\>/
syntax region mlartString start=/"/ skip=/\\./ end=/"\|$/ contains=mlartEscape
syntax match mlartEscape /\\[nt"\\]/ contained
syntax region mlartComment start=/(\*/ end=/\*)/ contains=mlartComment,@Spell
syntax match mlartShebang /\%^#!.*/
syntax sync minlines=200

highlight default link mlartOperator Operator
highlight default link mlartDelimiter Delimiter
highlight default link mlartKeyword Keyword
highlight default link mlartModifier StorageClass
highlight default link mlartBoolean Boolean
highlight default link mlartType Type
highlight default link mlartTypeVariable Type
highlight default link mlartNumber Number
highlight default link mlartString String
highlight default link mlartEscape SpecialChar
highlight default link mlartComment Comment
highlight default link mlartShebang Comment

let b:current_syntax = 'mlart'
