-- What must exist from the start: the file types, the `:Hop` command and the server's activation.

if vim.g.loaded_hop then
  return
end
vim.g.loaded_hop = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("hop needs Neovim 0.11 or later", vim.log.levels.ERROR)
  return
end

vim.filetype.add({
  extension = { hop = "hop", HOP = "hop", tb = "tinybang", TB = "tinybang", art = "mlart", ART = "mlart" },
})

vim.api.nvim_set_hl(0, "@lsp.mod.dynamic.hop", { italic = true, underline = true, default = true })

vim.api.nvim_create_user_command("Hop", function(call)
  require("hop.commands").execute(call)
end, {
  nargs = 1,
  range = true,
  desc = "Run a term, show a type or a translation, or restart the hop server",
  complete = function(prefix)
    return require("hop.commands").complete(prefix)
  end,
})

local group = vim.api.nvim_create_augroup("hop", {})
-- Not `on_attach`, which the user's own configuration would replace.
vim.api.nvim_create_autocmd("LspAttach", {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "hop" then
      require("hop.server").attached(client, event.buf)
    end
  end,
})

if vim.g.hop_autostart ~= false and vim.g.hop_autostart ~= 0 then
  vim.api.nvim_create_autocmd("FileType", {
    group = group,
    pattern = { "hop", "tinybang", "mlart" },
    once = true,
    callback = function()
      require("hop.server").warn_if_missing()
    end,
  })
  vim.lsp.enable("hop")
end
