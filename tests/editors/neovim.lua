-- Uses the plugin and the server in a real Neovim, as a user would. `tests/editors/run` starts it.

local PATIENCE_MS = 30000
local MENU_TYPE = "where A = [both A A] | [dish {price: Int}]"

local project = vim.fn.tempname()
vim.fn.system({ "cp", "-R", "tests/editors/project", project })
vim.o.swapfile, vim.o.showmode, vim.o.shortmess = false, false, "cF"

---@type string[]
local notices = {}
vim.notify = function(message)
  table.insert(notices, message)
end

---Waits until what `read` gives holds `wanted`.
---@param wanted string
---@param read fun(): string
local function expect(wanted, read)
  local found = vim.wait(PATIENCE_MS, function()
    return read():gsub("%s+", " "):find(wanted, 1, true) ~= nil
  end, 20)
  assert(found, ("expected `%s` in:\n%s\nnotices: %s"):format(wanted, read(), vim.inspect(notices)))
end

---@param buffer? integer
local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

local function floating_text()
  local window = vim.b.lsp_floating_preview
  return window and vim.api.nvim_win_is_valid(window) and text(vim.api.nvim_win_get_buf(window)) or ""
end

---@param buffer? integer
local function error_codes(buffer)
  local errors = vim.diagnostic.get(buffer or 0, { severity = vim.diagnostic.severity.ERROR })
  return "<" .. table.concat(vim.tbl_map(function(found) return found.code end, errors), " ") .. ">"
end

local function lenses()
  return vim.inspect(vim.lsp.codelens.get(0))
end

local function server_id()
  local client = vim.lsp.get_clients({ name = "hop", bufnr = 0 })[1]
  return client and ("attached to %d."):format(client.id) or "detached"
end

---@param name string
local function open(name)
  vim.cmd.edit(vim.fs.joinpath(project, name))
  expect("attached to", server_id)
end

---@param pattern string
local function go_to(pattern)
  vim.cmd("silent! fclose!")
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, "nothing matches " .. pattern)
end

---@param keys string
local function press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "mtx", false)
end

---@param pattern string
---@return string
local function syntax_at(pattern)
  go_to(pattern)
  return vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), 1), "name")
end

---@param pattern string
---@param wanted string
local function expect_hover(pattern, wanted)
  go_to(pattern)
  press("K")
  expect(wanted, floating_text)
end

local failures = 0

-- An unexpected prompt finds no input, and then Neovim quits as if all were well.
vim.api.nvim_create_autocmd("VimLeave", {
  callback = function()
    io.write("FAILED  Neovim quit before the last test\n")
    os.exit(1)
  end,
})

---Each test starts from the saved files.
---@param title string
---@param body fun()
local function test(title, body)
  notices, vim.v.errmsg = {}, ""
  local passed, problem = xpcall(body, debug.traceback)
  -- An error in a callback reaches no caller.
  if passed and vim.v.errmsg ~= "" then
    passed, problem = false, vim.v.errmsg
  end
  io.write("\n", passed and "ok      " or "FAILED  ", title, passed and " " or "\n" .. problem)
  failures = failures + (passed and 0 or 1)
  vim.cmd("silent! %bwipeout!")
end

test("a file outside any project gets a diagnostic, and hover shows a recursive type", function()
  open("menu.hop")
  expect("<missing-field>", error_codes)
  expect_hover("^cost menu", MENU_TYPE)
  expect("however deeply its courses nest", floating_text)
end)

test("each language has its highlighting and its comments", function()
  for _, case in ipairs({
    { "menu.hop", "-- ", { ["^cost menu"] = "hopDefinition", leek = "hopString", ["\\[\\zsdish"] = "hopCase" } },
    { "lamp.tb", "// ", { let = "tinybangKeyword", watts = "tinybangLabel", ["60"] = "tinybangNumber" } },
    { "counter.art", "(* ", { fun = "mlartKeyword", ["'self"] = "mlartTypeVariable", Exist = "mlartModifier" } },
  }) do
    open(case[1])
    for pattern, group in pairs(case[3]) do
      assert(syntax_at(pattern) == group, ("%s is %s, not %s"):format(pattern, syntax_at(pattern), group))
    end
    press("Ggcc")
    assert(vim.startswith(vim.api.nvim_get_current_line(), case[2]))
    assert(syntax_at("^.\\ze.*\\%$"):find("Comment"))
  end
end)

test("completion offers exactly the fields", function()
  open("menu.hop")
  vim.fn.append("$", "label = tart.")
  local offered = {}
  vim.keymap.set("i", "<F2>", function()
    vim.wait(PATIENCE_MS, function() return vim.fn.pumvisible() == 1 end)
    offered = vim.tbl_map(function(item) return item.word end, vim.fn.complete_info().items)
  end, { buffer = true })
  press("GA<C-x><C-o><F2><Esc>")
  assert(vim.deep_equal(offered, { "name", "price" }), vim.inspect(offered))
end)

test("every snippet expands", function()
  for file, case in pairs({
    ["menu.hop"] = { typed = "ca<C-x><C-u><C-y>", expanded = ";; {none = , some x = } value" },
    ["lamp.tb"] = { typed = "fi<C-x><C-u>", expanded = "60 'name (ref value)" },
    ["counter.art"] = { typed = "mat<C-x><C-u>", expanded = ";; match value with | pattern ->" },
  }) do
    open(file)
    -- The keys that select the first placeholder come after ours, and so after the <Esc>.
    local expanded = ""
    vim.keymap.set("i", "<F2>", function()
      vim.wait(PATIENCE_MS, vim.snippet.active)
      expanded = text()
    end, { buffer = true })
    press("Go" .. case.typed .. "<F2><Esc>")
    expect(case.expanded, function() return expanded end)
    for _, match in ipairs(require("hop.snippets").starting_with("")) do
      vim.snippet.expand(match.user_data.hop_snippet)
      vim.snippet.stop()
      press("<Esc>")
    end
    assert(not text():find("$", 1, true), text())
  end
end)

test("formatting tidies the file", function()
  open("menu.hop")
  vim.fn.append("$", "bill=tip+1")
  vim.lsp.buf.format({ timeout_ms = PATIENCE_MS })
  expect("bill = tip + 1;;", text)
end)

test("renaming a field follows the flow", function()
  open("menu.hop")
  go_to("price = 6")
  vim.lsp.buf.rename("euros")
  expect("d.euros", text)
  expect("euros = 5", text)
end)

test("a quick fix mends a misspelt field", function()
  open("menu.hop")
  expect("<missing-field>", error_codes)
  go_to("prise")
  vim.lsp.buf.code_action({ apply = true, filter = function(fix) return fix.title:find("to `price`") ~= nil end })
  expect("soup.price", text)
  expect("<>", error_codes)
end)

test("the trace of an error goes into the location list", function()
  open("menu.hop")
  expect("<missing-field>", error_codes)
  go_to("prise")
  vim.cmd("Hop trace")
  expect("menu.hop|2 col", text)
end)

test("a term runs from its lens and from the command", function()
  open("menu.hop")
  vim.cmd("%substitute/prise/price/")
  expect("Run", lenses)
  go_to("^cost \\[")
  vim.lsp.codelens.run()
  expect("11", floating_text)
  expect("= 11", lenses)
  go_to("6")
  press("r7")
  vim.cmd("Hop run")
  expect("12", floating_text)
end)

test("a run that fails says where, and is underlined", function()
  open("deploy.hop")
  vim.fn.append("$", "doubled / 0;;")
  vim.cmd("Hop run")
  expect("at deploy.hop:5:1", floating_text)
  expect("<division-by-zero>", error_codes)
end)

test("the lens of a type shows the exact one", function()
  open("menu.hop")
  local client = assert(vim.lsp.get_clients({ name = "hop" })[1])
  client:notify("workspace/didChangeConfiguration", { settings = { hop = { codeLens = { types = true } } } })
  expect("cost :: A", lenses)
  go_to("^cost menu")
  vim.lsp.codelens.run()
  expect("[price] -> Int", floating_text)
  client:notify("workspace/didChangeConfiguration", { settings = { hop = vim.empty_dict() } })
end)

test("the views answer for the cursor and for a selection", function()
  open("menu.hop")
  go_to("{name")
  press("v%:Hop type<CR>")
  expect("{name: String, price: Int}", floating_text)
  vim.fn.append("$", "é𝑥 = 1;; pair = show é𝑥;;")
  go_to("show")
  press("vee:Hop type<CR>")
  expect("<String>", function() return "<" .. floating_text() .. ">" end)
  for view, wanted in pairs({ translation = "λ", exact = "price: Int", core = "->" }) do
    go_to("^soup")
    vim.cmd.Hop(view)
    expect(wanted, floating_text)
  end
end)

test("a program sees the unsaved text of the JSON that it imports", function()
  open("deploy.hop")
  local program = vim.api.nvim_get_current_buf()
  open("service.json")
  vim.cmd([[substitute/3/"three"/]])
  expect("<mismatch>", function() return error_codes(program) end)
end)

test("TinyBang: hover shows a sealed object", function()
  open("lamp.tb")
  expect_hover("lamp", "lamp :: sealed (('watts int -> int) & ('bright int -> bool))")
end)

test("ML-ART: hover shows an object's recursive type", function()
  open("counter.art")
  expect_hover("counter", "rec 'a in {count : int; tick : 'a} object")
end)

test("a restart brings a new server", function()
  open("menu.hop")
  local old = server_id()
  vim.cmd("Hop restart")
  expect("attached to", server_id)
  assert(server_id() ~= old)
  expect_hover("^cost menu", MENU_TYPE)
end)

test("the help and the health check are there", function()
  vim.cmd.help(":Hop-run")
  expect("Run the term at the cursor", text)
  vim.cmd.checkhealth("hop")
  expect("OK hop ", text)
end)

test("the manual's Lua runs", function()
  local manual = table.concat(vim.fn.readfile("docs/editors.md"), "\n")
  for block in manual:gmatch("\n```lua\n(.-)\n```") do
    assert(loadstring(block))()
  end
  assert(vim.tbl_get(vim.lsp.config --[[@as table]], "hop", "settings", "hop", "inlayHints", "parameters"))
end)

test("a missing binary is explained", function()
  vim.lsp.config("hop", { cmd = { "/nowhere/hop", "lsp" } })
  vim.cmd("Hop restart")
  expect("`/nowhere/hop` was not found", function() return table.concat(notices) end)
  vim.cmd.checkhealth("hop")
  expect("ERROR `/nowhere/hop` was not found", text)
end)

io.write("\n")
vim.cmd("noautocmd cquit! " .. math.min(failures, 1))
