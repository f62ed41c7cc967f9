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
---@field steps? while_ls.RunStep[]
---@field cut? boolean

---@class while_ls.RunStep
---@field label integer
---@field text string
---@field changes table<string, string>
---@field printed? string
---@field outcome? boolean

---@param step while_ls.RunStep
---@return string
local function describe_step(step)
  local effects = {}
  for place, value in vim.spairs(step.changes) do
    table.insert(effects, ("%s = %s"):format(place, value))
  end
  if step.printed then
    table.insert(effects, "prints " .. step.printed)
  elseif step.outcome ~= nil then
    table.insert(effects, tostring(step.outcome))
  end
  return (("%4d  %-32s  %s"):format(step.label, step.text, table.concat(effects, ", ")):gsub(" +$", ""))
end

---@param result while_ls.RunResult
---@return string[]
local function describe(result)
  local lines = result.steps and vim.tbl_map(describe_step, result.steps) or vim.list_slice(result.printed)
  if result.cut then
    table.insert(lines, "The run went on, but no more steps were kept.")
  end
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
---@param lists_steps boolean
function M.run(buffer, words, lists_steps)
  local params = { inputs = vim.empty_dict(), reads = {}, trace = lists_steps }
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
