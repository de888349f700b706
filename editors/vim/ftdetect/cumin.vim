autocmd BufRead,BufNewFile *.cumin setlocal filetype=cumin
autocmd BufRead,BufNewFile *.salt setlocal filetype=salt
