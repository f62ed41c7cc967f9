-- Python's wheels share the extension `.whl`. They are zip archives.
local M = {}

---@param path string
---@return boolean
function M.is_wheel(path)
  return vim.fn.filereadable(path) == 1 and vim.fn.readblob(path, 0, 4) == "PK\3\4"
end

--- The zip plugin reads every `*.whl` itself, so that none gets a filetype. This leaves it the wheels.
function M.share_with_zip_plugin()
  if vim.fn.exists("#zip#BufReadCmd#*.whl") == 0 then
    return
  end
  vim.api.nvim_clear_autocmds({ group = "zip", event = "BufReadCmd", pattern = "*.whl" })

  ---@param buffer integer
  local function claim(buffer)
    local path = vim.api.nvim_buf_get_name(buffer)
    if vim.endswith(path, ".whl") and M.is_wheel(path) then
      local command = "call zip#Browse(expand('<amatch>'))"
      vim.api.nvim_create_autocmd("BufReadCmd", { group = "zip", buffer = buffer, command = command })
    end
  end
  vim.tbl_map(claim, vim.api.nvim_list_bufs())
  vim.api.nvim_create_autocmd("BufNew", {
    group = "zip",
    pattern = "*.whl",
    callback = function(event)
      claim(event.buf)
    end,
  })
end

return M
