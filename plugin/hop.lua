-- Lets a Neovim plugin manager load this repository by its URL, although the plugin is in `editors/neovim`.

local repository = vim.fs.dirname(vim.fs.dirname(assert(debug.getinfo(1, "S")).source:sub(2)))
local plugin = vim.fs.joinpath(repository, "editors", "neovim")
vim.opt.runtimepath:append(plugin)
dofile(vim.fs.joinpath(plugin, "plugin", "hop.lua"))
