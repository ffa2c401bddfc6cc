// Drives the built server from a real Neovim, set up as the manual says. NVIM_PATH names one that is not on the PATH.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, ROOT } from '../support/processes.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

test('Neovim shows a mistake after an emoji, applies its fix and formats', () => {
  const folder = scratchFolder();
  const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync(`${ROOT}docs/editors.md`, 'utf8'));
  chmodSync(scratchFile('struple', `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`, folder), 0o755);
  const broken = scratchFile('a.struple', "{mood: '🐝 é', ok: True,\nsizes: [1]}\n", folder);
  const args = ['-u', scratchFile('init.lua', setUp, folder), '-i', 'NONE', '-n', '--headless'];
  const homes = Object.fromEntries(['CONFIG', 'DATA', 'STATE', 'CACHE'].map((kind) => [`XDG_${kind}_HOME`, folder]));
  const env = { ...process.env, ...homes, PATH: folder + delimiter + process.env.PATH };
  const script = `${ROOT}test/editors/neovim.lua`;
  const printed = execFileSync(process.env.NVIM_PATH ?? 'nvim', [...args, '-l', script, broken], {
    env,
    stdio: 'pipe',
  });
  expect(JSON.parse(printed.toString())).toEqual({
    count: 1,
    code: 'foreign-literal',
    underlined: 'True',
    fixed: ["{mood: '🐝 é', ok: true,", 'sizes: [1]}'],
    formatted: ['{', "  mood: '🐝 é',", '  ok: true,', '  sizes: [', '    1', '  ]', '}'],
  });
});
