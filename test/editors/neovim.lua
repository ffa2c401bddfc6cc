-- Does what a user would with a broken file, and prints what was seen as JSON.
local function wait(what, is_done)
  assert(vim.wait(60000, is_done, 20), 'waited in vain for ' .. what)
end
local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

vim.cmd.edit(arg[1])
vim.bo.expandtab, vim.bo.shiftwidth = true, 2
wait('a diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
local seen = { count = #vim.diagnostic.get(0) }
local found = vim.diagnostic.get(0)[1]
seen.code = found.code
seen.underlined = vim.api.nvim_buf_get_text(0, found.lnum, found.col, found.end_lnum, found.end_col, {})[1]

vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
vim.lsp.buf.code_action({ apply = true, context = { only = { 'quickfix' } } })
wait('the fix', function() return #vim.diagnostic.get(0) == 0 end)
seen.fixed = lines()

vim.lsp.buf.format({ timeout_ms = 60000 })
seen.formatted = lines()
io.stdout:write(vim.json.encode(seen))
