local M = {}

-- Only a test that fails waits this long.
local PATIENCE_MS = tonumber(vim.env.PATIENCE_MS) or 60000

---@param actual any
---@param expected any
function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s\ngot %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

---@param text string
---@param part string
function M.contains(text, part)
  if not text:find(part, 1, true) then
    error(("expected %q in:\n%s"):format(part, text), 2)
  end
end

--- Repeats `check` until it stops failing.
---@param check fun()
function M.eventually(check)
  local passed = vim.wait(PATIENCE_MS, function()
    return (pcall(check))
  end, 20)
  if not passed then
    check()
  end
end

return M
