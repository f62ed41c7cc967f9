-- :WhileOptimize
local scratch = require("while_ls.scratch")
local server = require("while_ls.server")

local M = {}

M.PASSES = vim.split("all cf cse cp dce dag copt pde pfe pre gvn simplify branches loops ssa rc xopt", " ")

local PREVIEW_NAME = "while-ls://optimized"

---@class while_ls.Optimized
---@field buffer integer
---@field changedtick integer The state of `buffer` that was optimised.
---@field before string[]
---@field after string[]
---@field proof string

--- The first release of the server proves nothing.
---@param result { proved?: boolean, unproved?: string[] }
---@return string
local function describe_proof(result)
  if result.proved == false then
    return (" No proof was found for %s."):format(table.concat(result.unproved, ", "))
  end
  return result.proved and " It is proved correct." or ""
end

---@param buffer integer
---@param passes string[] Empty for the default pipeline.
---@param on_change fun(optimized: while_ls.Optimized)
local function optimize(buffer, passes, on_change)
  local changedtick = vim.b[buffer].changedtick
  local before = vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
  server.request(buffer, "optimize", { passes = #passes > 0 and passes or nil }, function(result)
    local after = scratch.lines(result.text)
    if vim.deep_equal(before, after) then
      vim.notify("while-ls: nothing to optimize.")
    else
      local proof = describe_proof(result)
      on_change({ buffer = buffer, changedtick = changedtick, before = before, after = after, proof = proof })
    end
  end)
end

--- Replaces only the lines that differ, so that marks and the cursor stay where they are.
---@param optimized while_ls.Optimized
local function apply(optimized)
  local buffer = optimized.buffer
  if not vim.api.nvim_buf_is_loaded(buffer) or vim.b[buffer].changedtick ~= optimized.changedtick then
    return server.report_error("the program has changed since it was optimized. Optimize it again.")
  end
  local before = table.concat(optimized.before, "\n") .. "\n"
  local after = table.concat(optimized.after, "\n") .. "\n"
  local hunks = (vim.text.diff or vim.diff)(before, after, { result_type = "indices" })
  for hunk in vim.iter(hunks):rev() do
    local old_start, old_count, new_start, new_count = unpack(hunk)
    -- An insertion gives the line before it, any other hunk its first line.
    local first = old_count == 0 and old_start or old_start - 1
    local lines = vim.list_slice(optimized.after, new_start, new_start + new_count - 1)
    vim.api.nvim_buf_set_lines(buffer, first, first + old_count, true, lines)
  end
end

---@param optimized while_ls.Optimized
local function show_diff(optimized)
  scratch.discard(PREVIEW_NAME)
  local source_window = vim.fn.bufwinid(optimized.buffer)
  if source_window == -1 then
    return
  end

  local preview = scratch.create_buffer(optimized.after)
  vim.api.nvim_buf_set_name(preview, PREVIEW_NAME)
  -- Not 'filetype': the preview needs colours, but no server and no commands.
  vim.bo[preview].syntax = "while"
  local preview_window = vim.api.nvim_open_win(preview, true, { split = "right", win = source_window })
  vim.api.nvim_win_call(source_window, vim.cmd.diffthis)
  vim.api.nvim_win_call(preview_window, vim.cmd.diffthis)

  vim.api.nvim_create_autocmd("BufWipeout", {
    buffer = preview,
    callback = function()
      if vim.api.nvim_win_is_valid(source_window) then
        vim.api.nvim_win_call(source_window, vim.cmd.diffoff)
      end
    end,
  })
  vim.keymap.set("n", "<CR>", function()
    scratch.discard(PREVIEW_NAME)
    apply(optimized)
  end, { buffer = preview, desc = "Apply the optimization" })
  vim.notify("while-ls: <CR> applies the optimized program, q closes it." .. optimized.proof)
end

---@param buffer integer
---@param passes string[]
function M.preview(buffer, passes)
  optimize(buffer, passes, show_diff)
end

---@param buffer integer
---@param passes string[]
function M.rewrite(buffer, passes)
  optimize(buffer, passes, apply)
end

return M
