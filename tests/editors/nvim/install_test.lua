local Editor = require("editor")
local expect = require("expect")

local NO_SERVER = { Editor.LOAD_PLUGIN, "vim.lsp.config('while_ls', { cmd = { 'no-such-while-ls' } })" }

--- The block of docs/editors.md that starts with the comment `title`.
---@param title string
---@return string
local function recipe(title)
  local manual = table.concat(vim.fn.readfile(Editor.PLUGIN .. "/../../docs/editors.md"), "\n")
  return assert(manual:match("```%a+\n%S+ " .. vim.pesc(title) .. "\n(.-)```"), title)
end

--- Stands for a clone of the repository, which installing may write help tags into.
---@return string folder
local function fresh_checkout()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder .. "/editors", "p")
  expect.equal(vim.system({ "cp", "-R", Editor.PLUGIN, folder .. "/editors" }):wait().code, 0)
  vim.fn.delete(folder .. "/editors/nvim/doc/tags")
  return folder
end

---@param editor Editor Started on live.while.
local function expect_installed(editor)
  editor:wait_for_diagnostics("dead-assignment", { 1 })
  expect.equal(editor:lua("return vim.b.current_syntax"), "while")
  local commands = editor:lua("return vim.tbl_keys(vim.api.nvim_buf_get_commands(0, {}))")
  expect.equal(#commands, 4)
  for _, command in ipairs(commands) do
    editor:command("help :" .. command)
    expect.contains(editor:lua("return vim.fn.getline('.')"), "*:" .. command .. "*")
  end
  editor:command("help while-ls")
  expect.equal(editor:lua("return vim.fn.expand('%:t')"), "while-ls.txt")
  editor:command("checkhealth while_ls")
  local report = editor:wait_for_window("Attached buffers: 1")
  expect.contains(report, "OK while-ls ")
end

return {
  ["installs by the manual's shell commands"] = function()
    expect_installed(Editor.start("live.while", {
      init = {},
      prepare = function(home)
        local env = { HOME = home, PATH = vim.fs.dirname(vim.v.progpath) .. ":" .. vim.env.PATH }
        local command = { "sh", "-ec", recipe("Without a plugin manager") }
        local result = vim.system(command, { cwd = fresh_checkout(), env = env, clear_env = true }):wait()
        assert(result.code == 0, result.stderr)
      end,
    }))
  end,

  ["installs by the manual's lazy.nvim recipe"] = function()
    -- lazy.nvim turns Neovim's own loading off, and calls both hooks with the clone's folder.
    local init = ([[
      vim.go.loadplugins = false
      local spec, plugin = %s, { dir = %q }
      spec.build(plugin)
      spec.config(plugin)
    ]]):format(recipe("lazy.nvim"), fresh_checkout())
    expect_installed(Editor.start("live.while", { init = vim.split(init, "\n") }))
  end,

  ["the packed npm package, installed elsewhere, is found and serves"] = function()
    local editor = Editor.start("live.while", {
      prepare = function(home)
        vim.fn.delete(home .. "/bin/while-ls")
        local install = { "npm", "install", "--global", "--offline", "--prefix", home, vim.env.NPM_PACKAGE }
        local result = vim.system(install):wait()
        assert(result.code == 0, result.stderr)
      end,
    })
    editor:wait_for_diagnostics("dead-assignment", { 1 })
    expect.contains(editor:lua("return vim.uv.fs_realpath(vim.lsp.config.while_ls.cmd[1])"), "node_modules")
    editor:command("checkhealth while_ls")
    editor:wait_for_window("OK while-ls ")
  end,

  ["checkhealth finds the server"] = function()
    local editor = Editor.attached("live.while")
    editor:command("checkhealth while_ls")
    local report = editor:wait_for_window("Attached buffers: 1")
    expect.contains(report, "OK while-ls ")
    expect.equal(report:match("ERROR") or report:match("WARNING"), nil)
  end,

  ["a missing server is explained"] = function()
    local editor = Editor.start("live.while", { init = NO_SERVER })
    editor:wait_for_notification("`no-such-while-ls` was not found. Install it with `cargo install")
    editor:command("WhileAnalyze")
    editor:wait_for_notification("not attached")
    editor:command("checkhealth while_ls")
    editor:wait_for_window("ERROR `no-such-while-ls` was not found")
  end,
}
