-- The buffer options that the three file types share.

local M = {}

---@param commentstring string
---@param comments string
function M.configure(commentstring, comments)
  if vim.b.did_ftplugin then
    return
  end
  vim.b.did_ftplugin = 1
  vim.b.undo_ftplugin = "setlocal commentstring< comments< completefunc< expandtab< shiftwidth< softtabstop<"
    .. " formatoptions<"
  vim.bo.commentstring = commentstring
  vim.bo.comments = comments
  vim.bo.completefunc = "v:lua.require'hop.snippets'.complete"
  vim.bo.expandtab = true
  vim.bo.shiftwidth = 2
  vim.bo.softtabstop = -1
  vim.opt_local.formatoptions:remove("t")
end

return M
