// The four rules of repair: nothing is lost in silence, nothing is invented, there is one document, and a cut is a cut.
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { parse, repair, stringify, validate } from '../../src/index.js';
import { forSeeds } from '../support/checks.js';
import { pick } from '../support/documents.js';

const F = '```';
const GUESS = { unsafe: true, dialect: 'json' } as const;
const EXTRACT = { extract: true, dialect: 'json' } as const;
const REFUSED = Symbol('refused');
const isError = ({ severity }) => severity === 'error';

function outcome(text, options: object = GUESS) {
  const result = repair(text, options);
  return result.remaining.some(isError) ? REFUSED : parse(result.text, options);
}

test.each([
  [
    `${F}json\n{"doc": "Run:\n${F}sh\nls\n${F}\nthen look", "n": 1}\n${F}`,
    { doc: `Run:\n${F}sh\nls\n${F}\nthen look`, n: 1 },
  ],
  [`${F}json\n{"doc": "${F}\nf() {}\n${F}\n", "n": 1}\n${F}\nDone.`, { doc: `${F}\nf() {}\n${F}\n`, n: 1 }],
  [`${F}json\n{"doc": "Run:\n${F}sh\nls\n${F}\nthen lo`, { doc: `Run:\n${F}sh\nls\n${F}\nthen lo` }],
  [`${F}json\n{"a": "x, "b": 1}\n${F}\nSay "hi".`, { a: 'x', b: 1 }],
  [`<think>\n${F}json\n{"a": 1}\n${F}\n</think>\nCorrected:\n${F}json\n{"a": 2}\n${F}`, { a: 2 }],
  [`Run:\n${F}sh\nls\n${F}\nIt prints:\n${F}\n[1, 2]\n${F}`, [1, 2]],
  [`${F}\nname: 'x',\ntags: [1]\n${F}`, { name: 'x', tags: [1] }],
  ['The result is {"a": 1}, as you see.', { a: 1 }],
  ['The result is {"a": 1}. See [1].', { a: 1 }],
  ['[INFO] {"a": 1}', REFUSED],
  [
    '[{"sku": "A1", "qty": 2\n {"sku": "B2", "qty": 5}]',
    [
      { sku: 'A1', qty: 2 },
      { sku: 'B2', qty: 5 },
    ],
  ],
  ['[{"a": 1 {"b": 2}]', [{ a: 1 }, { b: 2 }]],
  ['["a", b", "c"]', ['a', 'b', 'c']],
  ['{"id": 7, "id', { id: 7 }],
  ['{"id": 7, "name"', { id: 7 }],
  ['{"a":"say \\"', { a: 'say "' }],
  ['{"a":"f() {}', { a: 'f() {}' }],
  ['{"a":"o = {n: 1, m: [1]}', { a: 'o = {n: 1, m: [1]}' }],
  ['{"a": ["lost]}', { a: ['lost'] }],
  ['{"a": "cut he\n', { a: 'cut he' }],
  ['{"zip": 02134}', { zip: '02134' }],
  ['[2, 3, ...]', [2, 3]],
  ['[1, …, 9]', [1, 9]],
  ['[..., 9]', [9]],
  ['{"name": "Ada", ...}', { name: 'Ada' }],
  ['{"a": [...], "b": ...,\n ...\n "c": 1}', { a: [], b: null, c: 1 }],
  ['{\\"tool\\": \\"search\\"}', { tool: 'search' }],
  ['{\\n \\"q\\": \\"a \\\\\\"b\\\\\\"\\"}', { q: 'a "b"' }],
  ['{"a": \\"x\\"}', { a: 'x' }],
  ['{""tool"": ""search"", ""q"": """"}', { tool: 'search', q: '' }],
  ['{"msg": "Good " + "morning"}', { msg: 'Good morning' }],
  [`['a' +\n "b"+'"c"', 1]`, ['ab"c"', 1]],
  ['{"a": """one line""", "n": 1}', { a: 'one line', n: 1 }],
  [`{'a': '''it's\n"two"''', 'n': 1}`, { a: `it's\n"two"`, n: 1 }],
  ["{'s': {1, 2}, 'd': Decimal('1.5')}", { s: [1, 2], d: '1.5' }],
  ['{"ids": [1, 2)}', { ids: [1, 2] }],
  ['Answer:\n{"a": 5}', { Answer: { a: 5 } }],
  ['{"f": "\\frac{1}{2} + \\alpha \\times \\beta"}', { f: '\\frac{1}{2} + \\alpha \\times \\beta' }],
  ['["C:\\temp\\new\\data"]', ['C:\\temp\\new\\data']],
  ['{"out": "bin\\x64", "lib": "assets\\vendor"}', { out: 'bin\\x64', lib: 'assets\\vendor' }],
  ['"$\\vec{v}$"', '$\\vec{v}$'],
  ['{out: "bin\\x64"}', { out: 'bind' }],
  ["I'm unable to do that.", REFUSED],
  ['See the note [1] for details.', REFUSED],
  ['[1] Smith, 2020', REFUSED],
  ['Sorry: that is not possible', REFUSED],
  ['hello', REFUSED],
  [`${F}sh\nls -l\n${F}`, REFUSED],
  ['<think>{"a": 1}', REFUSED],
  ['{"a": 1} or {"a": 2}, as you like', REFUSED],
  ['{"a": 1\n{"b": 2}', REFUSED],
  ['{"a", "b": 1}', REFUSED],
  ['{"a" "b": 1}', REFUSED],
  ['{"m": "a" + name + "b"}', REFUSED],
  ['[3 * 4]', REFUSED],
  ['[1 - 2]', REFUSED],
  ['{"a": """cut', REFUSED],
  ['[1, 2, ... 9]', [1, 2, 9]],
  ['{"a": 1, "b": tr\n', { a: 1, b: true }],
  [`${F}json\n{"a": 1,\n${F}\n${F}json\n"b": 2}\n${F}`, { a: 1, b: 2 }],
])('%j gives %j', (text, value) => {
  expect(outcome(text)).toEqual(value);
});

test.each([GUESS, EXTRACT])('two documents are an error that names both, with %j', (options) => {
  const text = `Yours:\n${F}json\n{"a": 1}\n${F}\nCorrected:\n${F}json\n{"a": 2}\n${F}`;
  const message = expect.stringMatching(/line 3, .* line 7, /);
  expect(repair(text, options)).toMatchObject({ text, fixed: [], remaining: [{ severity: 'error', message }] });
});

test.each([
  ['Answer: {"a": 5}', { a: 5 }],
  ['Answer:\n{"a": 5}\n- it has one key', { a: 5 }],
  ['[INFO] {"a": 1}', { a: 1 }],
  [`${F}js\nconst a = {b: [1]};\n${F}`, { b: [1] }],
  ['Confidence: 0.9\n[1, 2', [1, 2]],
  ['42', REFUSED],
  ['"text"', REFUSED],
  ['"a": 1, "b": {"c": 2}}', REFUSED],
  ['a: [1],\nb: 2', REFUSED],
  ['Answer: {"a"}', REFUSED],
])('extract takes from %j the value %j', (text, value) => {
  expect(outcome(text, EXTRACT)).toEqual(value);
});

test('an escape that may be a backslash has no safe fix, and its message says what the fix does', () => {
  const [doubled] = validate('["bin\\x64"]');
  const [decoded] = validate("['bin\\x64']");
  expect([doubled.message, doubled.fix?.isSafe]).toEqual([expect.stringContaining('write \\\\ for'), false]);
  expect([decoded.message, decoded.fix?.isSafe]).toEqual([expect.stringMatching(/write \\u0064$/), false]);
});

test('bytes that are cut inside a character are cut text', () => {
  expect(outcome(Buffer.from('["a🙂').subarray(0, -1))).toEqual(['a']);
  expect(outcome(Buffer.from('["a"]🙂').subarray(0, -1))).toBe(REFUSED);
});

test('past 10,000 fixes the rest are counted, and a cut is still listed', () => {
  const { fixed, unlisted, remaining } = repair(`[${'True,'.repeat(10_500)}`, GUESS);
  expect([fixed.length, fixed.at(-1)?.code, remaining]).toEqual([10_001, 'unexpected-end', []]);
  expect(unlisted).toEqual({ 'foreign-literal': 500 });
});

const CODE = [
  ...[
    'if (a[0]) { f("x"); }',
    "o = {n: 1, m: ['y']}",
    '{"k": [1, 2], "j": "z"}',
    'say "hi", then: "bye"',
    'C:\\new\\"x"',
  ],
  ...[
    `Run:\n${F}sh\nls [ab]*\n${F}\ndone`,
    'é🙂\u0001\t',
    '// no /* comment',
    '“curly” it’s',
    'x => [x, `y`]',
    '',
    ':-]',
  ],
];
const LITERALS = [true, false, null, 0, -12, 1.5e-7, 20.25, 18446744073709551615n];

/** `word` gives the text of each key and string. Objects of one array have the same keys, as records do. */
function randomValue(random, word, depth = 3, keys?) {
  if (depth < 3 && !keys && random(4) >= depth) return random(3) ? word() : pick(random, LITERALS);
  const someKeys = () => Array.from({ length: 1 + random(3) }, (_, index) => `${word()}${index}`);
  if (keys || random(2))
    return Object.fromEntries((keys ?? someKeys()).map((key) => [key, randomValue(random, word, depth - 1)]));
  const shared = depth > 0 && random(2) ? someKeys() : undefined;
  return Array.from({ length: random(4) + (depth === 3 ? 1 : 0) }, () => randomValue(random, word, depth - 1, shared));
}

/** A document in which each string is a word of its own, with up to three of its marks lost, doubled or changed. */
function damagedWords(random) {
  let count = 0;
  const valid = stringify(
    randomValue(random, () => `word${count++}x`),
    { dialect: 'json', indent: random(2) * 2 },
  );
  let text = valid;
  for (let slips = 1 + random(3); slips > 0; slips--) {
    const marks = [...text.matchAll(/["{}[\],:]/g)];
    if (marks.length === 0) break;
    const { 0: mark, index } = pick(random, marks);
    text =
      text.slice(0, index) +
      pick(random, ['', ' ', mark + mark, ...'{}[],:', `/* word${count++}x */`]) +
      text.slice(index + 1);
  }
  return random(4) ? text : text.slice(0, 1 + random(text.length));
}

/** How often a key comes again between the same two brackets, as they stand in the text. */
function repeatsIn(text): number {
  const open = [new Set()];
  let repeats = 0;
  for (const [token, key] of text.replace(/\/\*.*?\*\//g, '').matchAll(/(word\w+)"*\s*:|[[\]{}]/g)) {
    const keys = open[open.length - 1];
    if (key) repeats += Number(keys.size === keys.add(key).size);
    else if ('[{'.includes(token)) open.push(new Set());
    else if (open.length > 1) open.pop();
  }
  return repeats;
}

const wordsOf = (text): string[] => text.match(/[a-z\d]+/g) ?? [];

describe('a repair that succeeds', () => {
  function forRepairs(check) {
    let successes = 0;
    forSeeds(2000, (random) => {
      const text = damagedWords(random);
      const result = repair(text, GUESS);
      if (result.remaining.some(isError)) return;
      successes++;
      check(text, result);
    });
    expect(successes).toBeGreaterThan(1000);
  }

  test('keeps each word or names it, and makes no key repeat', () => {
    forRepairs((text, { text: repaired, fixed, remaining }) => {
      const told = repaired + fixed.flatMap(({ message }) => message.match(/dropped: .*/) ?? []).join();
      const isClipped = told.includes('…');
      const lost = (text.match(/word\d+x/g) ?? []).filter((word) => !told.includes(word));
      if (!isClipped) expect(lost, text).toEqual([]);
      // The damage itself may have joined two records, by taking a brace from each.
      expect(remaining.length, text).toBeLessThanOrEqual(repeatsIn(text));
    });
  });

  test('invents no word, and no null but after a colon of the text', () => {
    forRepairs((text, { text: repaired }) => {
      const isCompleted = (word) => /^(?:true|false|null)$/.test(word) && word.startsWith(wordsOf(text).at(-1) ?? '-');
      const typed = wordsOf(text).join('');
      expect(
        wordsOf(repaired.replace(/\\[nt]/g, ' ')).filter(
          (word) => word !== 'null' && !typed.includes(word) && !isCompleted(word),
        ),
        text,
      ).toEqual([]);
      const nulls = (of) => of.split('null').length - 1;
      const bareColons = text.match(/:(?=(?:\s|\/\*.*?\*\/)*(?:[,:\]}]|-?$|\/|"[^"]*":|[^:,]*:))/g)?.length ?? 0;
      expect(nulls(repaired), text).toBeLessThanOrEqual(nulls(text) + bareColons + Number(isCompleted('null')));
    });
  });
});

test('a guess that would make a key repeat loses to a refusal', () => {
  expect(outcome('{"a": 1, "b": 2}, "a": 3}')).toBe(REFUSED);
  expect(outcome('{"a": 1 "a": 2}')).toEqual({ a: 2 });
});

const PROSE = [
  ...["I'm sorry, I can't help with that.", 'See the note [1] for details.', 'Sure!', 'Note: this may be wrong.'],
  ...['Replace {name} with yours', 'Read [the guide](http://x/y) first', 'It took 3 tries', 'Here is the result:'],
  ...[
    '**Summary**',
    'Error 404: not found',
    `${F}sh\nls -l\n${F}`,
    '<think>Maybe {"draft": 1}</think>',
    'It says "no"',
  ],
];

test.each([GUESS, EXTRACT])('a reply gives its one document, and with none or two is an error, with %j', (options) => {
  forSeeds(1500, (random) => {
    const prose = () => Array.from({ length: 1 + random(2) }, () => pick(random, PROSE));
    const values = Array.from({ length: random(3) }, () => ({ id: randomValue(random, () => pick(random, CODE), 1) }));
    const blocks = values.map((value) => stringify(value, { dialect: 'json', indent: random(2) * 2 }));
    const text = [
      ...prose(),
      ...blocks.flatMap((block) => [random(2) ? `${F}json\n${block}\n${F}` : block, ...prose()]),
    ].join('\n');
    expect(outcome(text, options), text).toEqual(values.length === 1 ? values[0] : REFUSED);
  });
});

/** Only the last scalar may be shorter, or null. */
function isBeginning(part, whole): boolean {
  if (part === null || isDeepStrictEqual(part, whole)) return true;
  if (typeof part === 'string') return typeof whole === 'string' && whole.startsWith(part);
  if (typeof part !== 'object') return typeof part !== 'boolean' && String(whole).startsWith(String(part));
  if (typeof whole !== 'object' || whole === null || Array.isArray(part) !== Array.isArray(whole)) return false;
  const [items, all] = [Object.entries(part), Object.entries(whole)];
  const fits = (index) => (index === items.length - 1 ? isBeginning : isDeepStrictEqual);
  return items.every(([key, item], index) => key === all[index]?.[0] && fits(index)(item, all[index][1]));
}

test.each([
  ['json', 'json'],
  ['json', 'jsonc'],
  ['json', 'struple'],
  ['struple', 'struple'],
  ['struple', 'json'],
] as const)('%s that is cut anywhere, read as %s, gives a beginning of its value and says so', (written, dialect) => {
  let prefixes = 0;
  const misses: string[] = [];
  forSeeds(80, (random) => {
    const value = randomValue(random, () =>
      (random(2) ? pick(random, CODE) : pick(random, ['id', 'id_type', 'name'])).replace(/^$/, 'k'),
    );
    const whole = stringify(value, { dialect: written, indent: random(2) * 2 });
    for (let length = 1; length < whole.length; length++, prefixes++) {
      const { text, fixed, remaining } = repair(whole.slice(0, length), { unsafe: true, dialect });
      const saysSo = fixed.some(({ code }) => code === 'unexpected-end' || code === 'unclosed-string');
      if (remaining.length > 0 || !saysSo || !isBeginning(parse(text), value)) misses.push(whole.slice(0, length));
    }
  });
  expect(prefixes).toBeGreaterThan(10_000);
  // What is left ends in a bracket that closes the document exactly, which is how a lost quote looks.
  expect(misses.filter((miss) => !/[\]}]\s*$/.test(miss))).toEqual([]);
  expect(misses.length / prefixes).toBeLessThan(0.005);
});
