-- The subcommands of `:Hop`, and how their answers are shown.

local M = {}

---@alias hop.Call vim.api.keyset.create_user_command.command_args

---@class hop.Answer
---@field text string
---@field failed boolean
---@field language? string

---@return vim.lsp.Client?
local function current_client()
  local client = vim.lsp.get_clients({ name = "hop", bufnr = 0 })[1]
  if not client then
    vim.notify("hop: no server is attached to this buffer. See :checkhealth hop", vim.log.levels.WARN)
  end
  return client
end

---Sends one of the server's commands, and shows the answer in a floating window.
---@param command string
---@param place? lsp.Location
function M.request(command, place)
  local client = current_client()
  if not client then
    return
  end
  ---@param answer? hop.Answer
  client:request("workspace/executeCommand", { command = command, arguments = { place } }, function(problem, answer)
    if problem then
      vim.notify("hop: " .. problem.message, vim.log.levels.WARN)
    elseif answer and answer.failed and not answer.text:find("\n") then
      -- A longer message would stop the editor at a prompt.
      vim.notify("hop: " .. answer.text, vim.log.levels.WARN)
    elseif answer then
      local lines = vim.split(answer.text, "\n", { trimempty = true })
      local syntax = type(answer.language) == "string" and answer.language or ""
      vim.lsp.util.open_floating_preview(#lines > 0 and lines or { "(no output)" }, syntax, { focus_id = "hop" })
    end
  end)
end

---@alias hop.Encoding "utf-8"|"utf-16"|"utf-32"

---@param client vim.lsp.Client
---@return hop.Encoding
local function encoding_of(client)
  return client.offset_encoding --[[@as hop.Encoding]]
end

---The cursor, or the range that the command was given: to the character, if that is the visual selection.
---@param call hop.Call
---@param encoding hop.Encoding
---@return lsp.Location
local function place_of(call, encoding)
  ---@param line integer
  ---@param bytes integer before the position, on its line. If that is inside a character, it goes to the end
  ---@return lsp.Position
  local function position(line, bytes)
    local text = vim.fn.getline(line) --[[@as string]]
    bytes = math.min(bytes, #text)
    local rest = bytes > 0 and vim.str_utf_end(text, bytes) or 0
    return { line = line - 1, character = vim.str_utfindex(text, encoding, bytes + rest) }
  end
  local start = position(vim.fn.line("."), vim.fn.col(".") - 1)
  local finish = start
  if call.range > 0 then
    local is_selection = vim.fn.line("'<") == call.line1 and vim.fn.line("'>") == call.line2
    start = position(call.line1, is_selection and vim.fn.col("'<") - 1 or 0)
    -- The mark is on the first byte of the last character.
    finish = position(call.line2, is_selection and vim.fn.col("'>") or vim.v.maxcol)
  end
  return { uri = vim.uri_from_bufnr(0), range = { start = start, ["end"] = finish } }
end

---@param command string
---@return fun(call: hop.Call)
local function at_cursor(command)
  return function(call)
    local client = current_client()
    if client then
      M.request(command, place_of(call, encoding_of(client)))
    end
  end
end

---Neovim keeps a diagnostic's related places but does not show them, so they go into the location list.
local function trace()
  local client = current_client()
  if not client then
    return
  end
  local items = {}
  for _, diagnostic in ipairs(vim.diagnostic.get(0, { lnum = vim.fn.line(".") - 1 })) do
    for step, related in ipairs(vim.tbl_get(diagnostic, "user_data", "lsp", "relatedInformation") or {}) do
      local item = assert(vim.lsp.util.locations_to_items({ related.location }, encoding_of(client))[1])
      item.text = ("%d. %s"):format(step, related.message)
      table.insert(items, item)
    end
  end
  if #items == 0 then
    vim.notify("hop: no diagnostic on this line has a trace")
    return
  end
  vim.fn.setloclist(0, {}, " ", { title = "From cause to effect", items = items })
  vim.cmd.lopen()
end

---@type table<string, (fun(call: hop.Call))?>
local SUBCOMMANDS = {
  run = at_cursor("hop.run"),
  type = at_cursor("hop.typeOfSelection"),
  exact = at_cursor("hop.showExactType"),
  core = at_cursor("hop.showCoreType"),
  translation = at_cursor("hop.showTranslation"),
  trace = trace,
  stop = function()
    M.request("hop.stop")
  end,
  restart = function()
    require("hop.server").restart()
  end,
}

---@param prefix string
---@return string[]
function M.complete(prefix)
  local names = vim.tbl_filter(function(name)
    return vim.startswith(name, prefix)
  end, vim.tbl_keys(SUBCOMMANDS))
  table.sort(names)
  return names
end

---@param call hop.Call
function M.execute(call)
  local subcommand = SUBCOMMANDS[vim.trim(call.args)]
  if subcommand then
    subcommand(call)
  else
    vim.notify("hop: expected one of " .. table.concat(M.complete(""), ", "), vim.log.levels.ERROR)
  end
end

return M
