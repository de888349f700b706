" Syntax of SaLT, which has the tokens of CuMin.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/cumin.vim
let b:current_syntax = 'salt'
