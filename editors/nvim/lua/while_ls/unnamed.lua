-- Neovim gives every unnamed buffer the URI `file://`, and finds none of them by it. So an unnamed
-- program gets the URI `untitled:N`, where N is its buffer. All other buffers are left as they are.
local M = {}

local is_installed = false

---@param buffer integer
---@return boolean
local function is_unnamed_program(buffer)
  return vim.api.nvim_buf_is_valid(buffer)
    and vim.api.nvim_buf_get_name(buffer) == ""
    and vim.list_contains({ "while", "slc" }, vim.bo[buffer].filetype)
end

---@param uri string
---@return integer?
local function buffer_of(uri)
  local buffer = tonumber(uri:match("^untitled:(%d+)$"))
  return buffer and is_unnamed_program(buffer) and buffer or nil
end

--- Wraps the three functions by which Neovim's client goes between buffers and URIs.
local function install()
  if is_installed then
    return
  end
  is_installed = true

  local from_buffer, to_buffer, to_items = vim.uri_from_bufnr, vim.uri_to_bufnr, vim.lsp.util.locations_to_items
  vim.uri_from_bufnr = function(buffer)
    buffer = buffer == 0 and vim.api.nvim_get_current_buf() or buffer
    return is_unnamed_program(buffer) and "untitled:" .. buffer or from_buffer(buffer)
  end
  vim.uri_to_bufnr = function(uri)
    return buffer_of(uri) or to_buffer(uri)
  end
  vim.lsp.util.locations_to_items = function(...)
    local items = to_items(...)
    for _, item in ipairs(items) do
      item.bufnr = buffer_of(item.filename)
      item.filename = not item.bufnr and item.filename or nil
    end
    return items
  end
end

--- Serves an unnamed buffer, and opens it anew under its name once it gets one.
---@param buffer integer
function M.adopt(buffer)
  install()
  -- Writing under a first name removes a buffer's own autocommands, so this one is global.
  vim.api.nvim_create_autocmd({ "BufFilePost", "BufWritePost" }, {
    callback = function(event)
      if event.buf ~= buffer or is_unnamed_program(buffer) then
        return not vim.api.nvim_buf_is_valid(buffer)
      end
      for _, client in ipairs(vim.lsp.get_clients({ name = "while_ls", bufnr = buffer })) do
        client:notify("textDocument/didClose", { textDocument = { uri = "untitled:" .. buffer } })
        vim.lsp.buf_detach_client(buffer, client.id)
        vim.lsp.buf_attach_client(buffer, client.id)
      end
      return true
    end,
  })
end

--- Neovim's own handler finds a buffer by its name.
---@type lsp.Handler
function M.on_diagnostics(err, params, context)
  if not vim.startswith(params.uri, "untitled:") then
    return vim.lsp.handlers[context.method](err, params, context)
  end
  local buffer = buffer_of(params.uri)
  if not buffer then
    return
  end
  -- The server takes Neovim's first choice of positions, which is bytes.
  local diagnostics = vim.tbl_map(function(found)
    return {
      lnum = found.range.start.line,
      col = found.range.start.character,
      end_lnum = found.range["end"].line,
      end_col = found.range["end"].character,
      severity = found.severity,
      message = found.message,
      source = found.source,
      code = found.code,
      user_data = { lsp = found },
    }
  end, params.diagnostics)
  vim.diagnostic.set(vim.lsp.diagnostic.get_namespace(context.client_id, false), buffer, diagnostics)
end

return M
