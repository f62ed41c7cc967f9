-- Finds the language server, and sends it the requests of docs/protocol.md.
local M = {}

M.INSTALL_ADVICE = "Install it with `cargo install --path server` in the while-ls sources, or as its npm package, "
  .. "or give its path: see `:help while-ls-settings`."

---@param message string
function M.report_error(message)
  vim.notify("while-ls: " .. message, vim.log.levels.ERROR)
end

--- The configured executable. There is none if `cmd` is a function that connects by itself.
---@return string?
function M.executable()
  local cmd = vim.lsp.config.while_ls.cmd
  return type(cmd) == "table" and cmd[1] or nil
end

--- Neovim itself only writes to its log when a server is missing.
function M.warn_if_missing()
  local executable = vim.fn.has("nvim-0.11") == 1 and M.executable()
  if executable and vim.fn.executable(executable) == 0 then
    local message = ("while-ls: `%s` was not found. %s"):format(executable, M.INSTALL_ADVICE)
    vim.notify_once(message, vim.log.levels.WARN)
  end
end

--- Sends `while-ls/{name}` about a buffer, and reports a failure to the user.
---@param buffer integer
---@param name string
---@param params table
---@param on_result fun(result: table)
function M.request(buffer, name, params, on_result)
  local client = vim.lsp.get_clients({ name = "while_ls", bufnr = buffer })[1]
  if not client then
    return M.report_error("the server is not attached to this buffer. See `:checkhealth while_ls`.")
  end
  local document = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request("while-ls/" .. name, vim.tbl_extend("error", params, document), function(err, result)
    if err then
      M.report_error(err.message)
    elseif vim.api.nvim_buf_is_loaded(buffer) then
      on_result(result)
    end
  end, buffer)
end

return M
