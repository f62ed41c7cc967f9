-- On Windows npm's command is `while-ls.cmd`, which can be started only by its full name.
local found = vim.fn.exepath("while-ls")

---@type vim.lsp.Config
return {
  cmd = { found ~= "" and found or "while-ls", "--stdio" },
  filetypes = { "while", "slc" },
  -- Neovim finds the buffer of pulled diagnostics by its name, which an unnamed one lacks.
  init_options = { pullDiagnostics = false },
  handlers = { ["textDocument/publishDiagnostics"] = require("while_ls.unnamed").on_diagnostics },
}
