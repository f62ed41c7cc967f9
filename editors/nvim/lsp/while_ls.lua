-- On Windows npm's command is `while-ls.cmd`, which can be started only by its full name.
local found = vim.fn.exepath("while-ls")

---@type vim.lsp.Config
return {
  cmd = { found ~= "" and found or "while-ls", "--stdio" },
  filetypes = { "while", "slc" },
  -- Neovim 0.11 can't be told to pull diagnostics again, as it must when a setting changes.
  init_options = { pullDiagnostics = false },
  handlers = { ["textDocument/publishDiagnostics"] = require("while_ls.unnamed").on_diagnostics },
}
