if vim.g.loaded_while_ls then
  return
end
vim.g.loaded_while_ls = true

local wheels = require("while_ls.wheels")

vim.filetype.add({
  extension = {
    ["while"] = "while",
    wh = "while",
    imp = "while",
    slc = "slc",
    whl = function(path)
      return not wheels.is_wheel(path) and "while" or nil
    end,
  },
})

-- Either plugin may load first.
wheels.share_with_zip_plugin()
vim.api.nvim_create_autocmd("SourcePost", { pattern = "*/zipPlugin.vim", callback = wheels.share_with_zip_plugin })

-- Older versions still get highlighting, and `:checkhealth while_ls` says what is missing.
if vim.fn.has("nvim-0.11") == 1 then
  -- This comes first, so that it runs before the server attaches.
  vim.api.nvim_create_autocmd("FileType", {
    pattern = { "while", "slc" },
    callback = function(event)
      if vim.api.nvim_buf_get_name(event.buf) == "" then
        require("while_ls.unnamed").adopt(event.buf)
      end
    end,
  })
  vim.lsp.enable("while_ls")
end
