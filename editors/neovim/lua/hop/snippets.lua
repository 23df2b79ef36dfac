-- Snippets, as the matches of CTRL-X CTRL-U. The files are the VS Code extension's.

local M = {}

local FOLDER = vim.fs.normalize(vim.fs.dirname(assert(debug.getinfo(1, "S")).source:sub(2)) .. "/../../snippets")

local LEAVE_COMPLETION = -3

---@class hop.Snippet
---@field prefix string
---@field body string|string[]

---@return table<string, hop.Snippet> by title
local function snippets()
  local path = vim.fs.joinpath(FOLDER, vim.bo.filetype .. ".json")
  return vim.json.decode(table.concat(vim.fn.readfile(path), "\n"))
end

---@return string
local function word_before_cursor()
  return vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1):match("%a*$") or ""
end

---@param word string
---@return {word: string, menu: string, user_data: {hop_snippet: string}}[]
function M.starting_with(word)
  local matches = {}
  for title, snippet in pairs(snippets()) do
    if vim.startswith(snippet.prefix, word) then
      local body = type(snippet.body) == "table" and table.concat(snippet.body, "\n") or snippet.body
      table.insert(matches, { word = snippet.prefix, menu = title, user_data = { hop_snippet = body } })
    end
  end
  table.sort(matches, function(a, b)
    return a.word < b.word
  end)
  return matches
end

---Puts a snippet in the place of the word before the cursor.
---@param body string
local function expand(body)
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  vim.api.nvim_buf_set_text(0, row, column - #word_before_cursor(), row, column, {})
  vim.snippet.expand(body)
end

---A 'completefunc'.
---@param findstart integer
---@param base string
---@return integer|table[]
function M.complete(findstart, base)
  if findstart == 0 then
    return M.starting_with(base)
  end
  local word = word_before_cursor()
  local first, second = unpack(M.starting_with(word))
  -- A lone match gets no menu, and without one CTRL-Y would also copy a character from the line above.
  if first and not second then
    vim.schedule(function()
      expand(first.user_data.hop_snippet)
    end)
    return LEAVE_COMPLETION
  end
  return vim.fn.col(".") - 1 - #word
end

vim.api.nvim_create_autocmd("CompleteDone", {
  group = vim.api.nvim_create_augroup("hop.snippets", {}),
  callback = function()
    local body = vim.tbl_get(vim.v.completed_item, "user_data", "hop_snippet")
    if body and vim.v.event.reason == "accept" then
      expand(body)
    end
  end,
})

return M
