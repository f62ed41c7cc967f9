-- Runs every *_test.lua beside this file: `nvim --clean --headless -l main.lua [PART-OF-A-TITLE]`.
-- Each test gets a Neovim of its own, so that start-up is real and nothing leaks between tests.
local folder = vim.fs.dirname(vim.fs.abspath(arg[0]))
package.path = folder .. "/?.lua;" .. package.path

local Editor = require("editor")

local passed, failed = 0, 0
for _, file in ipairs(vim.fn.glob(folder .. "/*_test.lua", true, true)) do
  for name, test in vim.spairs(dofile(file)) do
    local title = vim.fs.basename(file) .. ": " .. name
    if title:find(arg[1] or "", 1, true) then
      local ok, failure = xpcall(test, debug.traceback)
      Editor.stop_all()
      io.write(ok and "ok    " or "FAIL  ", title, "\n")
      if ok then
        passed = passed + 1
      else
        failed = failed + 1
        io.write(failure, "\n")
      end
      io.flush()
    end
  end
end
io.write(("%d passed, %d failed\n"):format(passed, failed))
vim.cmd.cquit({ count = (failed == 0 and passed > 0) and 0 or 1 })
