import { expect, test } from 'vitest';
import { loadKernel } from '../../src/bytes/driver/kernel.js';
import { portableScans } from '../../src/bytes/portable-scans.js';
import { forSeeds } from '../support/checks.js';
import { pick } from '../support/documents.js';
import { runModule } from '../support/processes.js';

const simd = loadKernel();
let stamp = -2;

/** Every stop of a skip over bytes that arrive in two pieces. */
function stops(scans, bytes, from, split, start, maxDepth) {
  const state = { ...start };
  const first = scans.skip({ bytes, end: split, stamp: stamp-- }, from, state, maxDepth);
  const halfway = { ...state };
  if (first < split || state.depth === 0 || state.depth > maxDepth) return [first, halfway];
  return [first, halfway, scans.skip({ bytes, end: bytes.length, stamp: stamp-- }, split, state, maxDepth), state];
}

test('WebAssembly is in use', () => {
  expect(simd).not.toBeNull();
});

test('the two skippers agree at every alignment', () => {
  const strings = ['""', "''", `"it's"`, `'a "]" b'`, '"\\""', "'\\''", '"}\\\\"', `'${'\\\\'.repeat(40)}\\'['`];
  const mixes = [
    ['[', ']', '{', '}', '[[', ',', '1234567', ' '.repeat(70), ...strings],
    ['[', ']', '{', 'é', `"${'x'.repeat(90)}"`, '"a"', '"\\\\\\""', '"[{"'],
    [...'"\'\\\\[]{}{ a'],
  ];
  forSeeds(300, (random) => {
    const parts = pick(random, mixes);
    const text = Array.from({ length: random(80) }, () => pick(random, parts)).join('');
    const start = pick(random, [
      { depth: 1 + random(9), quote: 0, escaped: 0 },
      { depth: 1 + random(3), quote: pick(random, [0x22, 0x27]), escaped: random(2) },
    ]);
    const maxDepth = pick(random, [Infinity, 12]);
    for (let shift = 0; shift < 64; shift++) {
      const bytes = Buffer.from(`${'"'.repeat(shift)}${text} `);
      const split = shift + 1 + random(bytes.length - shift);
      const run = (scans) => JSON.stringify(stops(scans, bytes, shift, split, start, maxDepth));
      expect(run(simd), text).toBe(run(portableScans));
    }
  });
});

test('the two counts of text agree at every alignment', () => {
  forSeeds(200, (random) => {
    const text = Array.from({ length: random(200) }, () => pick(random, [...'aaaa\r\né日🙂', '\r\n'])).join('');
    const bytes = Buffer.from(text);
    const source = { bytes, end: bytes.length, stamp: stamp-- };
    for (let from = 0; from < Math.min(64, bytes.length); from++) {
      const to = from + random(bytes.length - from + 1);
      expect(simd.countText(source, from, to)).toEqual(portableScans.countText(source, from, to));
    }
  });
});

test.each([
  ['missing', 'delete globalThis.WebAssembly;'],
  ['forbidden', "WebAssembly.Module = function () { throw new Error('Refused by policy'); };"],
])('where WebAssembly is %s, the portable skipper serves', (_state, setUp) => {
  const source = `${setUp} const { selectSync } = await import('struple/core');
    console.log([...selectSync('{a: ["]"], b: 7}', 'b', { trusted: true })][0].value);`;
  expect(runModule(source)).toBe('7');
});
