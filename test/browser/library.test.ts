import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { ROOT } from '../support/processes.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { useChromium } from './chromium.js';

const open = useChromium();

const PROGRAM = `import { parse, parseTrusted, select, stringify, writeTo } from 'struple';

  async function run() {
    const text = "{skip: [" + '{a: "]"},'.repeat(20000) + "0], rows: [{id: 9007199254740993}, {id: '€', b: ^AQID}]}";
    const results = [];
    for (const trusted of [false, true]) {
      for await (const { value } of select(new Blob([text]).stream(), 'rows[*].id', { trusted })) results.push(value);
    }
    results.push(parse(text).rows[1], parseTrusted(text).rows[1], parseTrusted('[12345678901234567890]'));
    results.push(parse(Uint8Array.of(0x27, 0x80, 0x27), { encoding: 'windows-1252' }));
    let written = '';
    await writeTo(new WritableStream({ write: (bytes) => void (written += new TextDecoder().decode(bytes)) }), results);
    return [written, stringify(results) === written, await WebAssembly.compile(EMPTY).then(() => true, () => false)];
  }
  const EMPTY = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
  globalThis.outcome = run();`;

test.each([
  ['allows', "script-src file: 'wasm-unsafe-eval'", true],
  ['forbids', 'script-src file:', false],
])('select reads a ReadableStream on a page that %s WebAssembly', async (_verb, policy, hasWebAssembly) => {
  const folder = scratchFolder();
  buildSync({ stdin: { contents: PROGRAM, resolveDir: ROOT }, bundle: true, outfile: `${folder}/program.js` });
  const html = `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">
    <script src="program.js"></script>`;
  const { page, problems } = await open(pathToFileURL(scratchFile('index.html', html, folder)).href);
  const ids = "9007199254740993,'€'";
  const row = "{id:'€',b:^AQID}";
  const written = `[${ids},${ids},${row},${row},[12345678901234567890],'€']`;
  expect(await page.evaluate(() => globalThis.outcome)).toEqual([written, true, hasWebAssembly]);
  expect(problems).toEqual([]);
});
