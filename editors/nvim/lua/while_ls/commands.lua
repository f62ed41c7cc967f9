local analyze = require("while_ls.analyze")
local exercise = require("while_ls.exercise")
local optimize = require("while_ls.optimize")
local run = require("while_ls.run")

local M = {}

---@param words string[]
---@return fun(prefix: string): string[]
local function complete_from(words)
  return function(prefix)
    return vim.tbl_filter(function(word)
      return vim.startswith(word, prefix)
    end, words)
  end
end

--- Creates the commands of the current buffer.
function M.create()
  local buffer = vim.api.nvim_get_current_buf()

  vim.api.nvim_buf_create_user_command(buffer, "WhileAnalyze", function(command)
    analyze.show_table(buffer, command.fargs)
  end, { nargs = "*", complete = complete_from(analyze.WORDS), desc = "Show the table of an analysis" })

  vim.api.nvim_buf_create_user_command(buffer, "WhileExercise", function(command)
    exercise.insert_blanks(command.fargs[1] or "live")
  end, { nargs = "?", complete = complete_from(exercise.ANALYSES), desc = "Insert a blank for each set" })

  vim.api.nvim_buf_create_user_command(buffer, "WhileOptimize", function(command)
    local action = command.bang and optimize.rewrite or optimize.preview
    action(buffer, vim.split(command.args, "[%s,]+", { trimempty = true }))
  end, {
    nargs = "*",
    bang = true,
    complete = complete_from(optimize.PASSES),
    desc = "Preview the optimized program, or with ! apply it",
  })

  vim.api.nvim_buf_create_user_command(buffer, "WhileRun", function(command)
    run.run(buffer, command.fargs, command.bang)
  end, { nargs = "*", bang = true, desc = "Run the program, or with ! also list its steps" })
end

return M
