vim.cmd("runtime! indent/while.lua")
