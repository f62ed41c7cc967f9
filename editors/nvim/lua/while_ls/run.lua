-- :WhileRun
local scratch = require("while_ls.scratch")
local server = require("while_ls.server")

local M = {}

---@class while_ls.RunResult
---@field printed string[]
---@field outputs table<string, string>
---@field variables? table<string, string>
---@field assignments integer
---@field operations integer
---@field error string|vim.NIL|nil

---@param result while_ls.RunResult
---@return string[]
local function describe(result)
  local lines = vim.list_slice(result.printed)
  local has_outputs = next(result.outputs) ~= nil
  for name, value in vim.spairs(has_outputs and result.outputs or result.variables or {}) do
    table.insert(lines, ("%s = %s"):format(name, value))
  end
  if type(result.error) == "string" then
    table.insert(lines, "Stopped: " .. result.error)
  else
    table.insert(lines, ("Finished. Assignments: %d, operations: %d."):format(result.assignments, result.operations))
  end
  -- A printed string may hold line breaks of its own.
  return scratch.lines(table.concat(lines, "\n"))
end

--- Asks for a value for each of `names` that has none in `inputs`. Escape gives up.
---@param names string[]
---@param inputs table<string, string>
---@param on_complete fun()
local function ask_for_missing(names, inputs, on_complete)
  local name = vim.iter(names):find(function(candidate)
    return inputs[candidate] == nil
  end)
  if not name then
    return on_complete()
  end
  vim.ui.input({ prompt = ("The value of %s: "):format(name) }, function(value)
    if value and value ~= "" then
      inputs[name] = vim.trim(value)
      ask_for_missing(names, inputs, on_complete)
    end
  end)
end

---@param buffer integer
---@param words string[] `name=value` for an input, or a bare integer for `read`.
function M.run(buffer, words)
  local params = { inputs = vim.empty_dict(), reads = {} }
  for _, word in ipairs(words) do
    local name, value = word:match("^([^=]+)=([%d%[%],-]+)$")
    if name then
      params.inputs[name] = value
    elseif word:match("^%-?%d+$") then
      table.insert(params.reads, word)
    else
      return server.report_error(("`%s` is neither an input such as `n=5` nor an integer to read."):format(word))
    end
  end
  server.request(buffer, "inputs", {}, function(wanted)
    ask_for_missing(vim.list_extend(wanted.inputs, wanted.unset or {}), params.inputs, function()
      server.request(buffer, "run", params, function(result)
        scratch.show("run", describe(result))
      end)
    end)
  end)
end

return M
