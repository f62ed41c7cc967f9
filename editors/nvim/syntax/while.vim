" WHILE, in all the spellings that while-ls accepts.
if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,39,192-214,216-246,248-255

syntax keyword whileConditional if then else fi endif IF THEN ELSE FI ENDIF
syntax keyword whileRepeat while do od done endwhile WHILE DO OD DONE ENDWHILE
syntax keyword whileKeyword begin end skip not and or BEGIN END SKIP NOT AND OR
syntax keyword whileBoolean true false TRUE FALSE

syntax match whileOperator /:=\|[-+*/%−∗×·=<>≠≤≥!~¬&|∧∨←?\\]/
syntax match whileNumber /\<\d\+\>/
syntax match whileFunction /\<\K\k*\ze(/
syntax match whileLabel /\]\@1<=\%(\^\=\d\+\%(_\d\+\)\=\|[⁰¹²³⁴-⁹]\+[₀-₉]*\|[₀-₉]\+\|\%(\k\%(\[[^][]*\]\)\+\)\@80<!\s*\[\d\+\]\)/
syntax region whileString start=/"/ skip=/\\./ end=/"\|$/

" These words are also valid names, so they count only where no variable could stand.
let s:no_keyword = '\%(\%(then\|do\|else\|end\|fi\|od\|done\|and\|or\|to\|downto\|until\|in\)\>\)\@!'
let s:operand_follows = '\%(\s*[("]\|\s\+' .. s:no_keyword .. '\%([[!~¬\\]\|-\=\k\)\)'
let s:name_follows = '\s\+' .. s:no_keyword .. '\K'
let s:may_stand_alone = '\%(\s*\%($\|[;{}()]\|\/\/\|#\)\|\s\+-\=\k\)'
let s:statement_starts = '\%(\%(^\|[;{(]\|\<then\|\<else\|\<do\|\<begin\)\s*\)\@80<='
let s:operand_precedes = '\%(\%(\<\%(print\|read\|call\|return\|in\|out\|var\|int\|to\|and\|or\|not\|if\|while\|then\|else\|do\)\)\@6<!\%(\k\|[])]\)\@4<=\s\+\)\@80<='

function! s:contextual(group, words, before, after) abort
  let words = '\<\%(' .. join(split(a:words), '\|') .. '\)\>'
  execute 'syntax match' a:group '/\c' .. a:before .. words .. '\ze' .. a:after .. '/'
endfunction

call s:contextual('whileDeclaration', 'in out var int', '', s:operand_follows)
call s:contextual('whileDeclaration', 'int', '', '\[\d\+\]\s*\K')
call s:contextual('whileDeclaration', 'val res array let proc procedure func fun function def program module', '', s:name_follows)
call s:contextual('whileEffect', 'read input print write output assert assume', '', s:operand_follows)
call s:contextual('whileEffect', 'call havoc', '', s:name_follows)
call s:contextual('whileAnnotation', 'pre post inv requires ensures invariant', '', s:operand_follows)
call s:contextual('whileAnnotation', 'forall exists', '', s:name_follows)
call s:contextual('whileRepeat', 'for until', '', s:operand_follows)
call s:contextual('whileRepeat', 'from to downto', s:operand_precedes, s:operand_follows)
call s:contextual('whileKeyword', 'is in', s:operand_precedes, '\%(\s*$\|' .. s:operand_follows .. '\)')
call s:contextual('whileRepeat', 'repeat endfor', s:statement_starts, s:may_stand_alone)
call s:contextual('whileKeyword', 'return break continue endp', s:statement_starts, s:may_stand_alone)
syntax match whileDeclaration /\c\%(^\s*\|;\s*\)\@80<=\%(in\|out\|program\)\ze\s*\%(;\|:=\@!\|$\)/
syntax match whileDeclaration /\%(\~\=\<v\%(in\|out\)\|β\)\ze\s*:=\@!/

syntax keyword whileTodo TODO FIXME contained
syntax cluster whileInComment contains=whileTodo,@Spell
syntax match whileComment /\%(\/\/\|#\|\%(\k\|\]\)\@4<!--\%(\s\|$\)\@=\).*/ contains=@whileInComment
" In a test that still lacks its comparison, # is one.
syntax match whileOperator /\c\%(\<\%(if\|while\)\>\%(\<\%(then\|do\|true\|false\)\>\)\@![^#=<>≠≤≥;{]*\)\@80<=#\ze.*\%(\<then\>\|\<do\>\|[{)]\)/
" Elsewhere, % is the remainder operator.
syntax match whileComment /\%(^\s*\|;\s*\)\@80<=%.*/ contains=@whileInComment
syntax region whileComment start=/\/\*/ end=/\*\// contains=@whileInComment
syntax region whileComment start=/(\*/ end=/\*)/ contains=@whileInComment
syntax sync minlines=200

highlight default link whileAnnotation PreProc
highlight default link whileBoolean Boolean
highlight default link whileComment Comment
highlight default link whileConditional Conditional
highlight default link whileDeclaration Type
highlight default link whileEffect Statement
highlight default link whileFunction Function
highlight default link whileKeyword Keyword
highlight default link whileLabel Label
highlight default link whileNumber Number
highlight default link whileOperator Operator
highlight default link whileRepeat Repeat
highlight default link whileString String
highlight default link whileTodo Todo

let b:current_syntax = 'while'
