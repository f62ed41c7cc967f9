local Editor = require("editor")

---@param lines string[]
local function expect_typed(lines)
  local editor = Editor.attached("a.while", { lines = {} })
  editor:type_lines(lines)
  editor:wait_for_lines(lines)
end

return {
  ["typing the factorial gives that file"] = function()
    expect_typed(Editor.example("factorial.while"))
  end,

  ["a dead assignment stays marked while the factorial is typed below it"] = function()
    local editor = Editor.attached("a.while", { lines = { "k := 1; k := 2; print k;", "" } })
    editor:wait_for_diagnostics("dead-assignment", { 1 })
    editor:lua([[
      vim.api.nvim_create_autocmd("DiagnosticChanged", { callback = function() Seen = vim.b.changedtick end })
      vim.api.nvim_input("GA")
    ]])
    local depth = 0
    for key in table.concat(vim.tbl_map(vim.trim, Editor.example("factorial.while")), "\n", 2):gmatch(".") do
      depth = depth + (({ ["{"] = 1, ["}"] = -1 })[key] or 0)
      editor:lua("Seen = nil; vim.api.nvim_input(...)", key)
      editor:wait_for("Seen == vim.b.changedtick", true)
      if depth == 0 then
        local first_line = editor:lua("return vim.diagnostic.get(0, { lnum = 0 })")
        assert(first_line[1] and first_line[1].code == "dead-assignment", editor:lua("return vim.fn.getline('.')"))
      end
    end
  end,

  ["closers move left, and names that start like them do not"] = function()
    expect_typed(Editor.program("bodies.while"))
  end,

  ["an else goes under its if"] = function()
    expect_typed(Editor.program("bare.while"))
  end,

  ["a line that was moved left by hand stays there"] = function()
    local editor = Editor.start("a.while", { lines = {} })
    editor:type("iwhile a > 0 do<CR>a := a - 1;<CR><C-d>first := f(a);<CR>skip<Esc>")
    editor:wait_for_lines({ "while a > 0 do", "  a := a - 1;", "first := f(a);", "skip" })
  end,

  ["= indents marked bodies, and leaves bare ones, whose indentation has meaning"] = function()
    local lines = Editor.program("bodies.while")
    local editor = Editor.start("a.while", { lines = vim.tbl_map(vim.trim, lines) })
    editor:type("gg=G")
    editor:wait_for_lines(lines)

    lines = { "while a > 0 do", "    a := a - 1;", "print a" }
    editor = Editor.start("a.while", { lines = lines })
    editor:type("gg=G")
    editor:wait_for_lines(lines)
  end,
}
