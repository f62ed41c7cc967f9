-- 'indentexpr'. Indentation can decide where a body ends, so a line that has text keeps its place
-- unless it closes a body, or the file marks the end of every body.
local M = {}

local KEEP = -1

local OPENER = vim.regex(
  [[\c\v(<(then|else|do|begin)|(^|[;{(]|then|else|do)\s*repeat|(^|\)|(program|proc|procedure)\s+\S+)\s*is]]
    .. [[|<(let|var)\s.*\sin|[{(])\s*$]]
)
local CLOSER =
  vim.regex([[\c\v^\s*([})]|(else|end|fi|endif|od|done|endwhile|endfor|endp|until)>(\s*([-+*/%:]?\=|←|\<-))@!)]])
local IF_WITHOUT_ELSE = vim.regex([[\c\v^([ \t})]|else)*if>(.*<(else|fi|endif)>)@!]])
local REST_OF_IF = vim.regex([[\c\v^[ \t})]*(else|fi|endif)>]])
local BARE_BODY = [[\c\v<(then|else|do)\s*($|//|#|--|\%|/\*|\(\*)]]
local CLOSING_WORD = [[\c\v<(fi|endif|od|done|endwhile|endfor)\s*(;|$)]]
local BRACKETS = { ["}"] = "{", [")"] = "(" }

--- The line that was last moved left while it was typed, and its indent before that.
---@type { buffer: integer, line: integer, start: integer }?
local moved

--- A line without its comment. In a test that lacks its comparison, `#` is one.
---@param line integer
---@return string
local function code_of(line)
  local text = vim.fn.getline(line)
  if text:match("^%s*if%s") or text:match("^%s*while%s") then
    text = text:gsub("^([^#=<>]*)#", "%1≠")
  end
  for _, comment in ipairs({ "//.*", "#.*", "%-%-%s.*", "^%s*%%.*", ";%s*%%.*" }) do
    text = text:gsub(comment, "")
  end
  return text
end

---@param line integer
---@return boolean
local function opens_body(line)
  return OPENER:match_str(code_of(line)) ~= nil
end

--- The indent of the statement that `line` closes, if its typing began at the indent `start`.
---@param line integer
---@param start integer
---@return integer
local function owner_indent(line, start)
  local word = vim.trim(code_of(line)):lower()
  local bracket = BRACKETS[word:sub(1, 1)]
  local deepest, nearest = start, vim.fn.prevnonblank(line - 1)
  local above = nearest
  while above > 0 do
    local code, indent = code_of(above), vim.fn.indent(above)
    if indent <= deepest then
      local is_owner
      if vim.startswith(word, "else") then
        -- An `else` may follow an `if` that has its whole branch on one line.
        is_owner = IF_WITHOUT_ELSE:match_str(code)
      elseif above == nearest or indent < start then
        is_owner = opens_body(above) and (not bracket or code:find(bracket, 1, true))
      end
      if is_owner then
        return indent
      end
      deepest = REST_OF_IF:match_str(code) and indent - 1 or indent
    end
    above = vim.fn.prevnonblank(above - 1)
  end
  return start
end

---@param line integer
---@return integer
local function indent_below(line)
  local above = vim.fn.prevnonblank(line - 1)
  return above == 0 and 0 or vim.fn.indent(above) + (opens_body(above) and vim.fn.shiftwidth() or 0)
end

---@param line integer
---@param is_closer boolean
---@return integer
local function indent_while_typing(line, is_closer)
  local buffer = vim.api.nvim_get_current_buf()
  local start = moved and moved.buffer == buffer and moved.line == line and moved.start
  if is_closer then
    moved = { buffer = buffer, line = line, start = start or vim.fn.indent(line) }
    return owner_indent(line, moved.start)
  end
  moved = nil
  return start or KEEP
end

---@return boolean
local function has_bare_bodies()
  return vim.fn.search(BARE_BODY, "cnw") > 0 and vim.fn.search(CLOSING_WORD, "cnw") == 0
end

---@return integer
function M.expression()
  local line = vim.v.lnum
  local is_closer = CLOSER:match_str(code_of(line)) ~= nil
  local is_split = vim.fn.col(".") <= #vim.fn.getline(line):match("^%s*") + 1
  local is_typing = vim.fn.mode() == "i"
  if vim.fn.getline(line):match("^%s*$") or (is_typing and is_split) then
    moved = nil
  elseif is_typing then
    return indent_while_typing(line, is_closer)
  elseif has_bare_bodies() then
    return KEEP
  end
  return is_closer and owner_indent(line, indent_below(line)) or indent_below(line)
end

vim.api.nvim_create_autocmd("InsertLeave", {
  group = vim.api.nvim_create_augroup("while_ls.indent", {}),
  callback = function()
    moved = nil
  end,
})

return M
