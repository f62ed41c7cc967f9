local Editor = require("editor")
local expect = require("expect")

--- Checks the syntax group at the first occurrence of each piece of a one-line program.
---@param name string
---@param line string
---@param groups table<string, string>
local function expect_groups(name, line, groups)
  local editor = Editor.start(name, { lines = { line } })
  local actual = {}
  for piece in pairs(groups) do
    local column = assert(line:find(piece, 1, true))
    actual[piece] = editor:lua("return vim.fn.synIDattr(vim.fn.synID(1, ..., 1), 'name')", column)
  end
  expect.equal(actual, groups)
end

return {
  ["every extension is detected"] = function()
    local filetypes = { ["while"] = "while", wh = "while", whl = "while", imp = "while", slc = "slc" }
    for extension, filetype in pairs(filetypes) do
      expect.equal(Editor.start("a." .. extension, { lines = { "x := 1" } }):lua("return vim.bo.filetype"), filetype)
    end
  end,

  ["a Python wheel is no program"] = function()
    local editor = Editor.start("live.while")
    vim.fn.writefile({ "PK\3\4" }, editor.home .. "/a.whl")
    expect.equal(editor:lua("return vim.filetype.match({ filename = 'a.whl' }) == 'while'"), false)
  end,

  ["a .whl program is served, and the zip plugin keeps real wheels"] = function()
    -- The zip plugin loads before a plugin at the end of 'runtimepath', and after one at its start.
    for _, load in ipairs({ Editor.LOAD_PLUGIN, (Editor.LOAD_PLUGIN:gsub("append", "prepend")) }) do
      local editor = Editor.start("a.whl", { lines = { "x := 1; x := 2" }, init = { load } })
      editor:wait_for_diagnostics("dead-assignment", { 1 })
      editor:command("edit new.whl")
      expect.equal(editor:lua("return vim.bo.filetype"), "while")

      if editor:lua("return vim.g.zipPlugin_ext:find('*.whl', 1, true) ~= nil") then
        local zip = { "python3", "-m", "zipfile", "--create", "real.whl", "init.lua" }
        expect.equal(vim.system(zip, { cwd = editor.home }):wait().code, 0)
        editor:command("edit real.whl")
        expect.contains(editor:lua("return table.concat(vim.fn.getline(1, '$'), ' ')"), "Browsing zipfile")
      end
    end
  end,

  ["gcc comments a line"] = function()
    for _, name in ipairs({ "a.while", "a.slc" }) do
      local editor = Editor.start(name, { lines = { "x := 1" } })
      editor:type("gcc")
      editor:wait_for_lines({ "// x := 1" })
    end
  end,

  ["another filetype removes the commands"] = function()
    local editor = Editor.start("live.while")
    editor:command("set filetype=text")
    expect.equal(editor:lua("return vim.fn.exists(':WhileRun')"), 0)
  end,

  ["statements are highlighted"] = function()
    expect_groups("a.while", 'while [y > 10]³ do print "if"; done\' := f(2)', {
      ["while"] = "whileRepeat",
      [">"] = "whileOperator",
      ["10"] = "whileNumber",
      ["³"] = "whileLabel",
      ["print"] = "whileEffect",
      ["if"] = "whileString",
      ["done'"] = "",
      ["f("] = "whileFunction",
    })
  end,

  ["contextual keywords can be variables"] = function()
    expect_groups("a.slc", "in n; out; output := input - 1", {
      ["in n"] = "whileDeclaration",
      ["out;"] = "whileDeclaration",
      ["output"] = "",
      ["input"] = "",
    })
  end,

  ["procedures, loops and annotations are highlighted"] = function()
    expect_groups("a.while", "proc p(val z) is for i := 1 to z do { call q(a[i][2]); break } end", {
      ["proc"] = "whileDeclaration",
      ["val"] = "whileDeclaration",
      ["is"] = "whileKeyword",
      ["for"] = "whileRepeat",
      ["to"] = "whileRepeat",
      ["call"] = "whileEffect",
      ["2]"] = "whileNumber",
      ["break"] = "whileKeyword",
    })
    expect_groups("a.while", "while k # n inv forall j, j < k do repeat k-- until k = 0", {
      ["#"] = "whileOperator",
      ["inv"] = "whileAnnotation",
      ["forall"] = "whileAnnotation",
      ["repeat"] = "whileRepeat",
      ["until"] = "whileRepeat",
    })
    expect_groups("a.while", "call := to + len; break := for; print from", {
      ["call"] = "",
      ["to"] = "",
      ["break"] = "",
      ["for"] = "",
      ["from"] = "",
    })
  end,

  ["comments differ from operators"] = function()
    expect_groups("a.while", "x := a--b % (* if *) c; % rest", {
      ["--"] = "whileOperator",
      ["% ("] = "whileOperator",
      ["if"] = "whileComment",
      ["c;"] = "",
      ["rest"] = "whileComment",
    })
  end,
}
