// What an engine's fault, a stray line or a huge record must not do to a result.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { parse, parseCst, parseTrusted, Reader, reformat, repair, selectSync, validate } from '../../src/index.js';
import { parse as parseLite } from '../../src/lite.js';
import { suitsJsonParse } from '../../src/parse/parse-trusted.js';
import { forSeeds, valuesOf } from '../support/checks.js';
import { struple } from '../support/command.js';
import { pick } from '../support/documents.js';
import { COMMAND, runModule } from '../support/processes.js';
import { scratchFile } from '../support/scratch.js';

// On Node 24 and 26, once JSON.parse has met the key `\`, it takes any escaped key of the same length for that.
test.each([true, false])("no reader takes a key from JSON.parse's memory, with simd: %s", (simd) => {
  JSON.parse('{"n":1,"\\\\":1}');
  for (const count of [1, 50]) {
    const text = '{"n":1,"\\\\":1}\n{"n":2,"\\u00e9":2}\n'.repeat(count);
    for (const where of [undefined, '@.n > 0 || @..x']) {
      const records = valuesOf(selectSync(text, '$', { multiple: true, simd, where }));
      expect(records.slice(-2).map(Object.keys)).toEqual([
        ['n', '\\'],
        ['n', 'é'],
      ]);
    }
  }
  expect(parseTrusted('{"x":1,"id\\\\":1}', { simd })).toEqual({ x: 1, 'id\\': 1 });
  JSON.parse('{"x":1,"id\\\\":1}');
  expect(parseTrusted('{"x":1,"id\\"":2}', { simd })).toEqual({ x: 1, 'id"': 2 });
});

test('JSON.parse gets no text with an escaped key, and still gets others', () => {
  let given = 0;
  forSeeds(3000, (random) => {
    const text = (pieces) => Array.from({ length: random(4) }, () => pick(random, pieces)).join('');
    const keys = [0, 1].map(() => text(random(3) ? ['a', ':'] : ['a', '\\\\', '\\"', '\\n', ':']));
    const members = keys.map((key) => `"${key}"${pick(random, ['', ' '])}:"${text(['b', '\\\\', '\\"', '\\n'])}"`);
    const suits = suitsJsonParse(`{${members}}`, 'auto');
    expect(suits, `${members}`).toBe(!keys.join().includes('\\'));
    if (suits) given++;
  });
  expect(given).toBeGreaterThan(1000);
});

test.each([[['get', '$']], [['convert', '--to', 'json']], [['template', '{$}']], [['get', '$', '--skip-invalid']]])(
  '%j warns once of a line without braces',
  async (args) => {
    const text = '{"a":1}\nERROR: 503\n{"a":2}\nERROR: 504\n';
    const { status, stdout, stderr } = await struple([...args, scratchFile('a.ndjson', text)]);
    expect([status, stdout.split('\n').length, stderr.match(/:\d+:\d+: warning/g)]).toEqual([0, 5, [':2:1: warning']]);
    expect(stderr).toMatch(/This line has no braces.*--dialect json.*\n 2 \| ERROR: 503\n/);
    expect((await struple([...args, '--lines'], { stdin: 'a: 1\na: 2\n' })).stderr).toBe('');
  },
);

test.each([
  ['@.b == 1', 0, '1\n'],
  ['length(@.a) > 1', 0, '1\n'],
  ['@.a != 1', 0, '1\n'],
  ['@.a[?@.x]', 1, expect.stringContaining('[max-containers]')],
])('a filter %s on a record of millions of objects fits a small heap', (where, status, printed) => {
  const file = scratchFile('a.json', `{"a":[${'{},'.repeat(11e6)}{}],"b":1}`);
  const heap = `--max-old-space-size=${status === 0 ? 50 : 1000}`;
  const result = spawnSync(process.execPath, [heap, COMMAND, 'get', 'b', '--where', where, file], { encoding: 'utf8' });
  expect([result.status, result.stdout + result.stderr]).toEqual([status, printed]);
});

test('an ArrayBuffer is an input wherever bytes are', () => {
  const bytes = (text) => new TextEncoder().encode(text).buffer;
  for (const read of [parse, parseTrusted, parseLite, (input) => new Reader(input).parseSubtree()]) {
    expect(read(bytes('a: [1]'))).toEqual({ a: [1] });
  }
  expect(valuesOf(selectSync([bytes('{a: [1,'), bytes('2]}')], 'a[*]'))).toEqual([1, 2]);
  expect(validate(bytes('[1 2]'), { maxLength: 3 })[0].code).toBe('max-length');
  expect([reformat(bytes('[1, 2]')), repair(bytes('[1,]')).text, parseCst(bytes('1')).cst.name]).toEqual([
    '[1,2]',
    '[1]',
    'document',
  ]);
  expect(repair(new Uint8Array(bytes('["é')).slice(0, -1).buffer).text).toBe(
    repair(Buffer.from('["é').subarray(0, -1)).text,
  );
});

test('only trusted reading makes code, and it gives the same values where that is forbidden', () => {
  const source = `import { parse, parseBody, parseTrusted, Reader, selectSync, summarize } from 'struple';
    let made = 0, ran = 0;
    globalThis.Function = new Proxy(Function, {
      construct(target, args) { made++; const maker = new target(...args); return (...given) => (ran++, maker(...given)); },
    });
    const text = JSON.stringify(Array.from({ length: 20000 }, (_, id) => ({ id, user: { 'a"b': id } })));
    const rows = (options) => [...selectSync(text, '[*]', options)].map(({ value }) => value);
    const columns = { id: 'id', user: 'user' };
    const strict = async () => [parse(text), await parseBody(text), rows(), rows({ columns }), new Reader(text).parseSubtree()];
    const withoutSimd = () => [parseTrusted(text, { simd: false }), rows({ trusted: true, simd: false })];
    const values = [...(await strict()), ...withoutSimd()];
    await summarize(text);
    const before = made;
    values.push(parseTrusted(text), rows({ trusted: true }), rows({ trusted: true, columns }));
    const ranTrusted = ran;
    values.push(...(await strict()));
    console.log(before, made, ranTrusted > 50000, ran - ranTrusted, values.every((value) => JSON.stringify(value) === text));`;
  // Each of the two shapes has a literal for documents and one for streams.
  expect(runModule(source)).toBe('0 4 true 0 true');
  expect(runModule(source, ['--disallow-code-generation-from-strings'])).toBe('0 1 false 0 true');
});
