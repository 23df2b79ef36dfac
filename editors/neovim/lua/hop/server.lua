-- The server's life in Neovim: finding it, restarting it, and keeping its lenses and imported JSON current.

local M = {}

local DATA_FILETYPES = { "json", "jsonc" }
local STOP_TIMEOUT_MS = 2000

local group = vim.api.nvim_create_augroup("hop.server", {})

---The program that the configuration names, unless it starts the server with a function.
---@return string?
function M.binary()
  local command = vim.tbl_get(vim.lsp.config --[[@as table]], "hop", "cmd")
  return type(command) == "table" and command[1] or nil
end

M.INSTALL_ADVICE = "Put hop on your PATH, or give its place: vim.lsp.config('hop', { cmd = { '/path/to/hop', 'lsp' } })"

function M.warn_if_missing()
  local binary = M.binary()
  if binary and vim.fn.executable(binary) == 0 then
    vim.notify(("hop: `%s` was not found. %s"):format(binary, M.INSTALL_ADVICE), vim.log.levels.WARN)
  end
end

---@param buffer integer
---@return boolean
local function is_data(buffer)
  return vim.list_contains(DATA_FILETYPES, vim.bo[buffer].filetype)
end

function M.refresh_lenses()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    local buffer = vim.api.nvim_win_get_buf(window)
    if not is_data(buffer) and #vim.lsp.get_clients({ name = "hop", bufnr = buffer }) > 0 then
      vim.lsp.codelens.refresh({ bufnr = buffer })
    end
  end
end

---Programs import JSON, so the server needs the unsaved text of any that lies beside or below them.
---@param client vim.lsp.Client
---@param buffer integer
local function attach_if_data(client, buffer)
  if not is_data(buffer) or vim.lsp.buf_is_attached(buffer, client.id) then
    return
  end
  for program in pairs(client.attached_buffers) do
    local root = client.root_dir or vim.fs.dirname(vim.api.nvim_buf_get_name(program))
    if vim.fs.relpath(root, vim.api.nvim_buf_get_name(buffer)) then
      vim.lsp.buf_attach_client(buffer, client.id)
      return
    end
  end
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attached(client, buffer)
  if is_data(buffer) then
    return
  end
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd({ "BufEnter", "InsertLeave", "TextChanged" }, {
    group = group,
    buffer = buffer,
    callback = M.refresh_lenses,
  })
  vim.schedule(function()
    M.refresh_lenses()
    for _, other in ipairs(vim.api.nvim_list_bufs()) do
      attach_if_data(client, other)
    end
  end)
end

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = DATA_FILETYPES,
  callback = function(event)
    for _, client in ipairs(vim.lsp.get_clients({ name = "hop" })) do
      attach_if_data(client, event.buf)
    end
  end,
})

function M.restart()
  vim.lsp.enable("hop", false)
  vim.wait(STOP_TIMEOUT_MS, function()
    return #vim.lsp.get_clients({ name = "hop" }) == 0
  end)
  M.warn_if_missing()
  vim.lsp.enable("hop")
  vim.cmd.doautoall("nvim.lsp.enable FileType")
end

return M
