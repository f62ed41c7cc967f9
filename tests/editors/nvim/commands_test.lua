local Editor = require("editor")
local expect = require("expect")

local WITHOUT_DEAD_CODE = { "in x, y;", "out u;", "v := x + y;", "u := v - 1" }

---@return Editor
local function open_preview()
  local editor = Editor.attached("unused.slc")
  editor:command("WhileOptimize dce")
  editor:wait_for_lines(WITHOUT_DEAD_CODE)
  expect.equal(editor:lua("return { vim.fn.bufname(), vim.wo.diff }"), { "while-ls://optimized", true })
  return editor
end

return {
  [":WhileAnalyze shows one table at a time"] = function()
    local editor = Editor.attached("available.while")
    editor:command("WhileAnalyze")
    editor:wait_for_window("{a, b, x, y}")
    editor:command("WhileAnalyze available")
    editor:wait_for_window("{a + b}")
    expect.equal(editor:lua("return vim.fn.winnr('$')"), 2)
    editor:command("WhileAnalyze latex available")
    editor:wait_for_window("\\begin{")
  end,

  [":WhileAnalyze completes and checks its words"] = function()
    local editor = Editor.attached("live.while")
    expect.equal(editor:lua("return vim.fn.getcompletion('WhileAnalyze co', 'cmdline')"), { "constants", "copies" })
    editor:command("WhileAnalyze lively")
    editor:wait_for_notification("`lively` is not one of live, needed")
  end,

  [":WhileOptimize previews, and Enter applies"] = function()
    local editor = open_preview()
    editor:wait_for_notification("It is proved correct.")
    editor:type("<CR>")
    expect.equal(editor:lua("return { vim.fn.bufname(), vim.wo.diff, vim.fn.winnr('$') }"), { "unused.slc", false, 1 })
    editor:wait_for_lines(WITHOUT_DEAD_CODE)
  end,

  [":WhileOptimize previews, and q changes nothing"] = function()
    local editor = open_preview()
    editor:type("q")
    editor:wait_for_lines(Editor.program("unused.slc"))
    expect.equal(editor:lua("return vim.wo.diff"), false)
  end,

  ["an outdated preview is not applied"] = function()
    local editor = open_preview()
    editor:type("<C-w>hO// new<Esc><C-w>l<CR>")
    editor:wait_for_notification("has changed since")
    editor:wait_for_lines(vim.list_extend({ "// new" }, Editor.program("unused.slc")))
  end,

  [":WhileOptimize! rewrites, and one u undoes it"] = function()
    local lines = { "in a; out x, y;", "x := (a + 1) * 2;", "skip;", "y := (a + 1) * 3" }
    local editor = Editor.attached("a.while", { lines = lines })
    local expected = vim.fn.systemlist({ vim.env.WHILE_LS_BINARY, "optimize", editor.home .. "/a.while" })
    assert(vim.v.shell_error == 0 and not vim.deep_equal(expected, lines))
    editor:command("WhileOptimize!")
    editor:wait_for_lines(expected)
    editor:command("WhileOptimize!")
    editor:wait_for_notification("nothing to optimize")
    editor:type("u")
    editor:wait_for_lines(lines)
  end,

  ["the server's refusal is shown"] = function()
    local editor = Editor.attached("factorial.while")
    editor:command("WhileOptimize ssa")
    editor:wait_for_notification("straight-line")
  end,

  [":WhileRun takes inputs and reads"] = function()
    local editor = Editor.attached("a.while", { lines = { "in n; out r;", "read k;", "print k;", "r := n / k" } })
    editor:command("WhileRun n=42 -7")
    editor:wait_for_window("-7\nr = -6\nFinished.")
    editor:command("WhileRun n=42 0")
    editor:wait_for_window("Stopped: ")
    editor:command("WhileRun n=many")
    editor:wait_for_notification("`n=many` is neither")
    editor:command("WhileRun! n=42 7")
    expect.contains(editor:wait_for_window("prints 7\n"), "   3  r := n / k                        r = 6\n")
  end,

  [":WhileRun asks for what is unset, and shows the variables if none is live"] = function()
    local settings = "vim.lsp.config('while_ls', { settings = { ['while-ls'] = { liveAtExit = 'none' } } })"
    local answer = "vim.ui.input = function(options, reply) reply(options.prompt:find('of b') and '4') end"
    local init = { Editor.LOAD_PLUGIN, settings, answer }
    local editor = Editor.attached("a.while", { lines = { "y := a + b" }, init = init })
    editor:wait_for_diagnostics("dead-assignment", { 1 })
    editor:command("WhileRun a=3")
    editor:wait_for_window("a = 3\nb = 4\ny = 7\nFinished.")
  end,

  [":WhileExercise inserts blanks, and a wrong answer is marked until it is mended"] = function()
    local editor = Editor.attached("a.while", { lines = { "in a; out y;", "y := a + 1" } })
    editor:command("WhileExercise")
    editor:wait_for_lines({ "in a; out y;", "// LV_entry(1) = ?; LV_exit(1) = ?", "y := a + 1" })
    editor:type("2Gf?s{y}<Esc>")
    editor:wait_for_diagnostics("wrong-answer", { 2 })
    editor:type("hra")
    editor:wait_for_diagnostics("wrong-answer", {})
  end,
}
