" Highlighting for TinyBang. The server's semantic tokens refine it.
if exists('b:current_syntax')
  finish
endif

syntax match tinybangOperator /[-+&!<>=:|]/
syntax keyword tinybangKeyword let in if then else and
syntax keyword tinybangType ref int
syntax match tinybangNumber /\<\d\+\>/
syntax match tinybangField /\.\@1<=\K\k*/
syntax match tinybangLabel /['`‘’]\k\+/
syntax match tinybangComment /\%(\/\/\|#\).*/ contains=@Spell

highlight default link tinybangOperator Operator
highlight default link tinybangKeyword Keyword
highlight default link tinybangType Type
highlight default link tinybangNumber Number
highlight default link tinybangField Identifier
highlight default link tinybangLabel Constant
highlight default link tinybangComment Comment

let b:current_syntax = 'tinybang'
