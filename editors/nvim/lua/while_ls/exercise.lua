-- :WhileExercise
local server = require("while_ls.server")

local M = {}

M.ANALYSES = { "live", "needed", "available", "constants", "copies", "reaching", "busy" }

---@param analysis string
function M.insert_blanks(analysis)
  if not vim.list_contains(M.ANALYSES, analysis) then
    return server.report_error(("`%s` is not one of %s."):format(analysis, table.concat(M.ANALYSES, ", ")))
  end
  vim.lsp.buf.code_action({ context = { only = { "refactor.exercise." .. analysis }, diagnostics = {} }, apply = true })
end

return M
