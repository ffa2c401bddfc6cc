import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { diagrams, diagramsPage } from '../../src/grammar.js';
import { saveDiagrams } from '../../src/node.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { sequenceParser, token } from './grammars.js';

/** A grammar of one rule, `all`, and these keywords, which have files though the page leaves them out. */
function save(folder, names, options) {
  const all = diagrams(sequenceParser(names.map((name) => token(name, /word/))));
  return saveDiagrams(folder, all, diagramsPage(all), options);
}

test('only what changed is written, and check says the same without writing', async () => {
  const folder = join(scratchFolder(), 'new');
  const first = { written: ['index.html', 'all.svg', 'A.svg', 'B.svg'], removed: [] };
  expect([await save(folder, ['A', 'B'], { check: true }), existsSync(folder)]).toEqual([first, false]);
  expect(await save(pathToFileURL(folder), ['A', 'B'])).toEqual(first);
  const second = { written: ['index.html', 'all.svg', 'b.svg'], removed: ['B.svg'] };
  expect(await save(folder, ['A', 'b'], { check: true })).toEqual(second);
  expect(await save(folder, ['A', 'b'])).toEqual(second);
  expect(readdirSync(folder).sort()).toEqual(['A.svg', 'all.svg', 'b.svg', 'index.html']);
});

test("no file is removed but an earlier run's: not a copy of one, nor another picture under its name", async () => {
  const folder = scratchFolder();
  await save(folder, ['A', 'B']);
  copyFileSync(join(folder, 'A.svg'), join(folder, 'copy.svg'));
  writeFileSync(join(folder, 'B.svg'), '<svg/>');
  scratchFile('notes.txt', 'mine', folder);
  expect((await save(folder, [])).removed).toEqual(['A.svg']);
  expect(readdirSync(folder).sort()).toEqual(['B.svg', 'all.svg', 'copy.svg', 'index.html', 'notes.txt']);
});

test('a page cannot name a file outside its folder', async () => {
  const outer = scratchFolder();
  await save(outer, ['A']);
  mkdirSync(join(outer, 'inner'));
  scratchFile('index.html', '<meta name="struple-diagrams" content="../A.svg">', join(outer, 'inner'));
  expect((await save(join(outer, 'inner'), [])).removed).toEqual([]);
});

test('the page of release 0.3 names its diagrams too', async () => {
  const folder = scratchFolder();
  await save(folder, ['A']);
  scratchFile('index.html', '<section id="A">\n<div></div><p><a href="A.svg">A.svg</a></p>\n</section>', folder);
  expect((await save(folder, [])).removed).toEqual(['A.svg']);
});

test('a checkout with CRLF is up to date', async () => {
  const folder = scratchFolder();
  await save(folder, ['A']);
  for (const file of readdirSync(folder)) {
    writeFileSync(join(folder, file), readFileSync(join(folder, file), 'utf8').replaceAll('\n', '\r\n'));
  }
  expect(await save(folder, ['A'], { check: true })).toEqual({ written: [], removed: [] });
});

test.each([
  [[{ file: '../a.svg', svg: '' }], ''],
  [undefined, ''],
  [[], { check: true }],
])('wrong arguments are refused: %j', async (all, page) => {
  await expect(saveDiagrams(scratchFolder(), all, page)).rejects.toMatchObject({ code: 'invalid-argument' });
});
