if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = "// %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,://,:#,b:--"
vim.opt_local.iskeyword:append("'")
if vim.g.while_recommended_style ~= false and vim.g.while_recommended_style ~= 0 then
  vim.bo.expandtab = true
  vim.bo.shiftwidth = 2
  vim.bo.softtabstop = -1
end

require("while_ls.commands").create()
require("while_ls.server").warn_if_missing()

vim.b.undo_ftplugin = table.concat({
  "setlocal commentstring< comments< iskeyword< expandtab< shiftwidth< softtabstop<",
  "delcommand -buffer WhileAnalyze",
  "delcommand -buffer WhileOptimize",
  "delcommand -buffer WhileRun",
}, " | ")
