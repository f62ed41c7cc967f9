-- :WhileAnalyze
local scratch = require("while_ls.scratch")
local server = require("while_ls.server")

local M = {}

local ANALYSES = { "live", "needed", "available", "constants", "copies", "reaching", "busy", "intervals" }
local STRATEGIES = { "worklist", "kleene", "round-robin", "chaotic" }
local FORMATS = { "text", "markdown", "latex" }
local FLAGS = { "equations", "paired", "trace", "rounds" }

M.WORDS = vim.iter({ ANALYSES, FLAGS, STRATEGIES, FORMATS }):flatten():totable()

---@param buffer integer
---@param words string[] Any of `M.WORDS`, in any order.
function M.show_table(buffer, words)
  local params = { analysis = "live", format = "text" }
  for _, word in ipairs(words) do
    if vim.list_contains(ANALYSES, word) then
      params.analysis = word
    elseif vim.list_contains(FLAGS, word) then
      params[word] = true
    elseif vim.list_contains(STRATEGIES, word) then
      params.strategy, params.trace = word, true
    elseif vim.list_contains(FORMATS, word) then
      params.format = word
    else
      return server.report_error(("`%s` is not one of %s."):format(word, table.concat(M.WORDS, ", ")))
    end
  end
  server.request(buffer, "analyze", params, function(result)
    scratch.show("analysis", scratch.lines(result.content))
  end)
end

return M
