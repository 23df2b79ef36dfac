-- The subcommands of `:Hop`, and how their answers are shown.

local M = {}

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
    if problem or (answer and answer.failed) then
      vim.notify("hop: " .. (problem and problem.message or answer.text), vim.log.levels.WARN)
    elseif answer then
      local lines = vim.split(answer.text, "\n", { trimempty = true })
      local syntax = type(answer.language) == "string" and answer.language or ""
      vim.lsp.util.open_floating_preview(#lines > 0 and lines or { "(no output)" }, syntax, { focus_id = "hop" })
    end
  end)
end

---The cursor, or the range that the command was given: to the character, if that is the visual selection.
---@param call vim.api.keyset.create_user_command.command_args
---@param encoding string
---@return lsp.Location
local function place_of(call, encoding)
  local parameters = vim.lsp.util.make_range_params(0, encoding)
  if call.range > 0 then
    local from, to = vim.api.nvim_buf_get_mark(0, "<"), vim.api.nvim_buf_get_mark(0, ">")
    if from[1] ~= call.line1 or to[1] ~= call.line2 then
      from, to = { call.line1, 0 }, { call.line2, vim.v.maxcol }
    end
    to[2] = math.min(to[2], math.max(#vim.fn.getline(to[1]) - 1, 0))
    -- The mark is on the first byte of the last character, and the range must end after its last.
    to[2] = to[2] + (to[2] > 0 and vim.str_utf_end(vim.fn.getline(to[1]), to[2] + 1) or 0)
    parameters = vim.lsp.util.make_given_range_params(from, to, 0, encoding)
  end
  return { uri = parameters.textDocument.uri, range = parameters.range }
end

---@param command string
---@return fun(call: vim.api.keyset.create_user_command.command_args)
local function at_cursor(command)
  return function(call)
    local client = current_client()
    if client then
      M.request(command, place_of(call, client.offset_encoding))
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
      local item = vim.lsp.util.locations_to_items({ related.location }, client.offset_encoding)[1]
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

---@type table<string, fun(call: vim.api.keyset.create_user_command.command_args)>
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

---@param call vim.api.keyset.create_user_command.command_args
function M.execute(call)
  local subcommand = SUBCOMMANDS[vim.trim(call.args)]
  if subcommand then
    subcommand(call)
  else
    vim.notify("hop: expected one of " .. table.concat(M.complete(""), ", "), vim.log.levels.ERROR)
  end
end

return M
