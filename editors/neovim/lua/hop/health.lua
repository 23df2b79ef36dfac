-- `:checkhealth hop`.

local server = require("hop.server")

local M = {}

local VERSION_TIMEOUT_MS = 5000

---@param binary string
local function check_binary(binary)
  local path = vim.fn.exepath(binary)
  if path == "" then
    vim.health.error(("`%s` was not found"):format(binary), server.INSTALL_ADVICE)
    return
  end
  local result = vim.system({ path, "--version" }, { text = true }):wait(VERSION_TIMEOUT_MS)
  local version = vim.trim(result.stdout or "")
  if result.code == 0 and vim.startswith(version, "hop ") then
    vim.health.ok(("%s at %s"):format(version, path))
  else
    vim.health.error(("`%s --version` did not answer as hop does"):format(path), server.INSTALL_ADVICE)
  end
end

function M.check()
  vim.health.start("hop")
  local binary = server.binary()
  if binary then
    check_binary(binary)
  end
  local clients = vim.lsp.get_clients({ name = "hop" })
  for _, client in ipairs(clients) do
    vim.health.ok("a server is running for " .. (client.root_dir or "files outside any project"))
  end
  if #clients == 0 then
    vim.health.info("no server is running; one starts with the first .hop, .tb or .art file")
  end
end

return M
