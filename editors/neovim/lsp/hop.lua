-- How Neovim starts the hop language server. Override any of it with `vim.lsp.config("hop", { … })`.

---@param command lsp.Command
local function show_answer(command)
  require("hop.commands").request(command.command, vim.tbl_get(command, "arguments", 1))
end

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
  -- What a lens can execute. Neovim would send it to the server, and drop the answer.
  commands = { ["hop.run"] = show_answer, ["hop.showExactType"] = show_answer },
}
