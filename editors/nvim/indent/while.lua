if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'while_ls.indent'.expression()"
-- The last keys move a line back if `fi` went on to become `first :=`.
vim.bo.indentkeys = "!^F,o,O,0},0),0=~else,0=~end,0=~fi,0=~od,0=~done,0=~until,*;,=,(,[,=←,=<-"

vim.b.undo_indent = "setlocal autoindent< indentexpr< indentkeys<"
