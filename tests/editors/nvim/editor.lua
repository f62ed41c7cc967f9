-- A headless Neovim with the plugin installed, driven over RPC.
local expect = require("expect")

local TESTS = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(arg[0])))

---@class Editor
---@field channel integer
---@field home string Its working folder, which also holds its configuration and state.
local Editor = {}
Editor.__index = Editor

Editor.PLUGIN = vim.fs.normalize(TESTS .. "/../../editors/nvim")
Editor.LOAD_PLUGIN = ("vim.opt.runtimepath:append(%q)"):format(Editor.PLUGIN)

---@type integer[]
local channels = {}

---@param name string A file in tests/editors/programs.
---@return string[]
function Editor.program(name)
  return vim.fn.readfile(TESTS .. "/programs/" .. name)
end

---@param name string A file in examples.
---@return string[]
function Editor.example(name)
  return vim.fn.readfile(TESTS .. "/../../examples/" .. name)
end

--- Starts Neovim on a file, as `nvim NAME` does, with the server on its PATH.
---@param name string
---@param options? { lines?: string[], init?: string[], prepare?: fun(home: string) }
---@return Editor
function Editor.start(name, options)
  options = options or {}
  local home = vim.fn.tempname()
  vim.fn.mkdir(home .. "/bin", "p")
  assert(vim.uv.fs_symlink(assert(vim.env.WHILE_LS_BINARY, "set WHILE_LS_BINARY"), home .. "/bin/while-ls"))
  vim.fn.writefile(options.lines or Editor.program(name), home .. "/" .. name)
  -- A message that waits for Enter would block RPC, so notifications are collected instead.
  local init = { "Notifications = {}", "vim.notify = function(text) table.insert(Notifications, text) end" }
  vim.fn.writefile(vim.list_extend(init, options.init or { Editor.LOAD_PLUGIN }), home .. "/init.lua")
  if options.prepare then
    options.prepare(home)
  end

  local env = { HOME = home, PATH = home .. "/bin:" .. vim.env.PATH }
  local command = { vim.v.progpath, "--embed", "--headless", "-n", "-u", "init.lua", name }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = home, env = env, clear_env = true })
  table.insert(channels, channel)
  local editor = setmetatable({ channel = channel, home = home }, Editor)
  editor:wait_for("vim.v.vim_did_enter", 1)
  return editor
end

--- Like `start`, and waits for the server.
---@param name string
---@param options? table
---@return Editor
function Editor.attached(name, options)
  local editor = Editor.start(name, options)
  editor:wait_for("#vim.lsp.get_clients({ name = 'while_ls', bufnr = 0 })", 1)
  return editor
end

function Editor.stop_all()
  vim.tbl_map(vim.fn.jobstop, channels)
  vim.fn.jobwait(channels)
  channels = {}
end

---@param code string
---@return any
function Editor:lua(code, ...)
  return vim.rpcrequest(self.channel, "nvim_exec_lua", code, { ... })
end

---@param command string
function Editor:command(command)
  vim.rpcrequest(self.channel, "nvim_command", command)
end

--- Types `keys`, with mappings, and returns once they are handled.
---@param keys string
function Editor:type(keys)
  self:lua("vim.api.nvim_feedkeys(vim.keycode(...), 'mtx', false)", keys)
end

--- Types `text` in Insert mode without its indentation, which is the editor's job.
---@param lines string[]
function Editor:type_lines(lines)
  local keys = table.concat(vim.tbl_map(vim.trim, lines), "\n"):gsub("<", "<lt>"):gsub("\n", "<CR>")
  self:type("A" .. keys .. "<Esc>")
end

---@param expression string
---@param expected any
function Editor:wait_for(expression, expected)
  expect.eventually(function()
    expect.equal(self:lua("return " .. expression), expected)
  end)
end

---@param lines string[]
function Editor:wait_for_lines(lines)
  self:wait_for("vim.fn.getline(1, '$')", lines)
end

--- Waits for the diagnostics with `code` to be on exactly these lines.
---@param code string
---@param lines integer[]
function Editor:wait_for_diagnostics(code, lines)
  expect.eventually(function()
    local found = {}
    for _, diagnostic in ipairs(self:lua("return vim.diagnostic.get(0)")) do
      if diagnostic.code == code then
        table.insert(found, diagnostic.lnum + 1)
      end
    end
    table.sort(found)
    expect.equal(found, lines)
  end)
end

--- Waits for a window besides the program's to show `part`, and returns all that they show.
---@param part string
---@return string
function Editor:wait_for_window(part)
  local text
  expect.eventually(function()
    text = self:lua([[
      local lines = {}
      for _, window in ipairs(vim.api.nvim_list_wins()) do
        local buffer = vim.api.nvim_win_get_buf(window)
        if vim.bo[buffer].buftype ~= "" then
          vim.list_extend(lines, vim.fn.getbufline(buffer, 1, "$"))
        end
      end
      return table.concat(lines, "\n")
    ]])
    expect.contains(text, part)
  end)
  return text
end

---@param part string
function Editor:wait_for_notification(part)
  expect.eventually(function()
    expect.contains(self:lua("return table.concat(Notifications, '\\n')"), part)
  end)
end

return Editor
