local Editor = require("editor")
local expect = require("expect")

--- The bytes that Neovim writes after it has formatted a file of these bytes.
---@param bytes string
---@return string
local function formatted(bytes)
  local editor = Editor.attached("a.while", {
    lines = {},
    prepare = function(home)
      vim.fn.writefile(vim.split(bytes, "\n"), home .. "/a.while", "b")
    end,
  })
  editor:lua("vim.lsp.buf.format({ timeout_ms = 60000 })")
  editor:command("silent write")
  return vim.fn.readblob(editor.home .. "/a.while")
end

return {
  ["a diagnostic appears and follows an edit"] = function()
    local editor = Editor.attached("live.while")
    editor:wait_for_diagnostics("dead-assignment", { 1 })
    editor:type("O// größe 🙂<Esc>")
    editor:wait_for_diagnostics("dead-assignment", { 2 })
    editor:type("3Gdd")
    editor:wait_for_diagnostics("dead-assignment", {})
  end,

  ["K shows the sets"] = function()
    local editor = Editor.attached("available.while")
    editor:wait_for_diagnostics("redundant-expression", { 3 })
    editor:type("2GfyK")
    local hover = editor:wait_for_window("a + b"):lower()
    expect.contains(hover, "live")
    expect.contains(hover, "available")
  end,

  ["the quick fix turns the loop test into y > x"] = function()
    local editor = Editor.attached("available.while")
    editor:wait_for_diagnostics("redundant-expression", { 3 })
    -- The menu would block RPC, so its first entry is chosen at once.
    editor:lua("vim.ui.select = function(items, _, choose) choose(items[1]) end")
    editor:type("3Gfagra")
    local fixed = Editor.program("available.while")
    fixed[3] = "while [y > x]3 do"
    editor:wait_for_lines(fixed)
    editor:wait_for_diagnostics("redundant-expression", {})
  end,

  ["settings apply at the start and when changed"] = function()
    local editor = Editor.attached("a.while", {
      lines = { "x := 1" },
      init = {
        Editor.LOAD_PLUGIN,
        "vim.lsp.config('while_ls', { settings = { ['while-ls'] = { liveAtExit = 'none' } } })",
      },
    })
    editor:wait_for_diagnostics("dead-assignment", { 1 })
    editor:lua([[
      local client = vim.lsp.get_clients()[1]
      client.settings["while-ls"].liveAtExit = "all"
      client:notify("workspace/didChangeConfiguration", { settings = client.settings })
    ]])
    editor:wait_for_diagnostics("dead-assignment", {})
  end,

  ["unnamed buffers are served, each for itself, and also once they are saved"] = function()
    local editor = Editor.attached("live.while")
    editor:type(":enew<CR>ix := 1; x := 2<Esc>:set filetype=while<CR>")
    editor:wait_for_diagnostics("dead-assignment", { 1 })
    editor:type(":new<CR>iskip;<CR>y := 1;<CR>y := 2<Esc>:set filetype=while<CR>")
    editor:wait_for_diagnostics("dead-assignment", { 2 })

    editor:lua("vim.ui.input = function(_, answer) answer('total') end")
    editor:type("0grn")
    editor:wait_for_lines({ "skip;", "total := 1;", "total := 2" })
    editor:type("grr")
    editor:wait_for("vim.tbl_map(function(item) return vim.fn.bufname(item.bufnr) end, vim.fn.getqflist())", { "", "" })
    editor:command("cclose | wincmd t | write saved.while")
    editor:type("ggOskip;<Esc>")
    editor:wait_for_lines({ "skip;", "skip;", "total := 1;", "total := 2" })
    editor:wait_for_diagnostics("dead-assignment", { 3 })

    editor:type("<C-w>w")
    editor:wait_for_lines({ "x := 1; x := 2" })
    editor:wait_for_diagnostics("dead-assignment", { 1 })
  end,

  ["formatting adds no blank line to a file without a final line end"] = function()
    expect.equal(formatted("x:=1;\nprint  x"), "x := 1;\nprint x\n")
  end,

  ["formatting keeps a lone CR in a comment"] = function()
    expect.equal(formatted("x:=1;\n/* a\rb */\nprint  x\n"), "x := 1;\n/* a\rb */\nprint x\n")
  end,

  ["a change to while-ls.toml reaches an open program"] = function()
    local editor = Editor.attached("a.while", { lines = { "x := 1" } })
    vim.fn.writefile({ 'live-at-exit = "none"' }, editor.home .. "/while-ls.toml")
    editor:wait_for_diagnostics("dead-assignment", { 1 })
  end,

  ["straight-line code is served too"] = function()
    Editor.attached("unused.slc"):wait_for_diagnostics("dead-assignment", { 4 })
  end,
}
