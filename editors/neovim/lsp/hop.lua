-- How Neovim starts the hop language server. Override any of it with `vim.lsp.config("hop", { … })`.

---@type vim.lsp.Config
return {
  cmd = { "hop", "lsp" },
  filetypes = { "hop", "tinybang", "mlart" },
  root_markers = { ".git" },
  init_options = { showsResults = true },
  settings = { hop = vim.empty_dict() },
  capabilities = {
    -- Neovim pulls diagnostics only for the buffer that changed. Pushed ones also reach its importers.
    textDocument = { diagnostic = vim.NIL },
    workspace = { codeLens = { refreshSupport = true } },
  },
  handlers = {
    ["workspace/codeLens/refresh"] = function()
      require("hop.server").refresh_lenses()
      return vim.NIL
    end,
  },
  commands = {
    ["hop.run"] = function(command)
      require("hop.commands").request(command.command, command.arguments[1])
    end,
  },
}
