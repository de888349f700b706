" Syntax of CuMin. SaLT has the same tokens.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax iskeyword @,48-57,_,',192-255
syntax sync fromstart

syntax keyword cuminKeyword case of let in free forall
syntax keyword cuminPrimitive failed unknown
syntax match cuminType "\<[[:upper:]]\k*"
syntax match cuminNumber "\<\%(0[xX]\x\+\|0[oO]\o\+\|\d\+\)\>"
syntax match cuminOperator "::\|->\|=>\|==\|>>=\|≫=\|<:\|:>\|[=+|\\∀→⇒≡]"
syntax match cuminFunction "^\s*\zs[[:lower:]_]\k*\ze\s*::"
syntax match cuminKeyword "^\s*\zsdata\>\ze\s\+[[:upper:]]"
syntax match cuminLineComment "--.*$" contains=@Spell
syntax region cuminComment start="{-" end="-}" contains=cuminComment,@Spell
syntax match cuminPragma "{-#\s*PRELUDE\s\+\k\+\s*#-}"

highlight default link cuminKeyword Keyword
highlight default link cuminPrimitive Special
highlight default link cuminType Type
highlight default link cuminNumber Number
highlight default link cuminOperator Operator
highlight default link cuminFunction Function
highlight default link cuminLineComment Comment
highlight default link cuminComment Comment
highlight default link cuminPragma PreProc

let b:current_syntax = 'cumin'
