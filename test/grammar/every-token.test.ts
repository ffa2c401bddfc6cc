// Takes the examples of every token through every way of reading, writing and converting, in each dialect. The compiler
// finds the switches that lack a new token, and this finds the code that goes by first bytes or by JavaScript's types.
import { Writable } from 'node:stream';
import { inspect, isDeepStrictEqual } from 'node:util';
import { createToken, Lexer } from 'chevrotain';
import { describe, expect, test } from 'vitest';
import { PATHS } from '../../conformance/paths.js';
import { tokens } from '../../src/grammar.js';
import {
  AsyncReader,
  edit,
  format,
  getAs,
  locate,
  PartialParser,
  parse,
  parseBody,
  parseCst,
  parseTrusted,
  query,
  Reader,
  reformat,
  repair,
  select,
  selectSync,
  set,
  stringify,
  summarize,
  toJson,
  treeValue,
  typeOf,
  ValueError,
  validate,
  Writer,
  writeTo,
} from '../../src/index.js';
import { parseFile } from '../../src/node.js';
import { jsonSchema } from '../../src/schema.js';
import { collect, valuesOf } from '../support/checks.js';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';
import { EXAMPLES } from './token-examples.js';

const REFUSED = Symbol('refused');
const DIALECTS = ['struple', 'json', 'jsonc'];
/** Rows of about 200 bytes. The kernel, and the paths that it serves, are used only for input of some size. */
const ROWS = 2000;
const PADDING = 'x'.repeat(160);
const SCHEMAS = [{ type: 'object' }, { type: 'string' }, { maxLength: 3 }, { minLength: 3 }, { pattern: '^[A2c]' }];

const examples = Object.values(EXAMPLES).flatMap(({ valid }) => valid);
const isScalar = ({ type }) => type !== 'object' && type !== 'array';

/** A row holds an example as a member, an element and a last member. Its own text is JSON. */
function rowOf({ text, json, value }) {
  const spell = (inner) => `{"v":${inner},"list":[${inner},${inner}],"pad":"${PADDING}","last":${inner}}`;
  return { text: spell(text), json: spell(json), value: { v: value, list: [value, value], pad: PADDING, last: value } };
}

/** The example comes after rows of plain JSON, when a reader has learnt their shape and may have stopped looking. */
function rowsOf(example, count) {
  const [plain, row] = [rowOf({ text: '7', json: '7', value: 7 }), rowOf(example)];
  const rows = Array.from({ length: count }, (_, index) => (index < count / 2 || index % 3 === 0 ? plain : row));
  const [texts, jsons, value] = ['text', 'json', 'value'].map((field) => rows.map((one) => one[field]));
  return { text: `[${texts}]`, json: `[${jsons}]`, value, records: `${texts.join('\n')}\n` };
}

function treeOf(text, options) {
  const { cst, diagnostics } = parseCst(text, options);
  return diagnostics.length > 0 ? REFUSED : treeValue(cst);
}

function partially(text, options) {
  const parser = new PartialParser(options);
  for (let start = 0; start < text.length; start += 4099) parser.push(text.slice(start, start + 4099));
  return parser.end();
}

/** What a command prints. Status 1 is for invalid input. */
async function printed(args, stdin) {
  const { status, stdout, stderr } = await struple(args, { stdin });
  if (status > 1) throw new Error(stderr);
  return status === 0 ? stdout : REFUSED;
}

const linesOf = (output) => (output === REFUSED ? output : valuesOf(selectSync(output, '$', { multiple: true })));

/** Each way is a name, a call, and what the call gives for valid input. These take every dialect. */
function* wholeTextWays({ text, value }, dialect) {
  const options = { dialect };
  const ifValid = (diagnostics) => (diagnostics.length > 0 ? REFUSED : 'valid');
  yield ['parse', () => parse(text, options), value];
  yield ['parse of bytes', () => parse(Buffer.from(text), options), value];
  yield ['parse with a reviver', () => parse(text, { dialect, reviver: (_key, inner) => inner }), value];
  yield ['parseBody', () => parseBody(new Response(text), options), value];
  yield ['parseFile', () => parseFile(scratchFile('input', text), options), value];
  yield ['validate', () => ifValid(validate(text, options)), 'valid'];
  yield ['validate of bytes', () => ifValid(validate(Buffer.from(text), options)), 'valid'];
  yield ['locate', () => locate(text, '$', options) && 'found', 'found'];
  yield ['the tree', () => treeOf(text, options), value];
  yield ['check', async () => ((await printed(['check', '--dialect', dialect], text)) === REFUSED ? REFUSED : 0), 0];
  if (dialect === 'jsonc') yield ['parse past a comment', () => parse(`${text} // note`, options), value];
}

function* streamingWays({ text, value, json }, dialect) {
  const options = { dialect };
  const bytes = Buffer.from(text);
  const command = (...args) => printed([...args, '--dialect', dialect], text);
  yield ['Reader', () => new Reader(bytes, options).parseSubtree(), value];
  yield ['AsyncReader', () => new AsyncReader([bytes], options).parseSubtree(), value];
  yield ['select', async () => valuesOf(await collect(select([bytes], '$', options))), [value]];
  yield ['PartialParser', () => partially(text, options), value];
  yield ['convert to JSON', () => command('convert', '--to', 'json'), `${json}\n`];
  yield ['convert to Struple', async () => linesOf(await command('convert', '--to', 'struple')), [value]];
  yield ['get', async () => linesOf(await command('get', '$')), [value]];
  yield ['get as JSON', () => command('get', '$', '-j'), `${json}\n`];
}

const ROW_PATHS = ['', '.v', '.list[*]', '.list[-1]', '..last', "['v','last']"];
const FILTERS = ['@.v == @.last', '@.v != 7', '@.v == false', '@.v == true', '@.v == null', '@.v < 7', '@.v >= ""'];

/** The matches of a path are those that `query` finds in the value. */
function* selectingWays({ text, records, value, json }, dialect, trusted) {
  const found = (path) => valuesOf(query(value, path));
  const [document, sequence] = [text, records].map((one) => Buffer.from(one));
  for (const simd of [true, false]) {
    const options = { dialect, trusted, simd };
    const matches = (source, path, multiple) => () => valuesOf(selectSync(source, path, { ...options, multiple }));
    for (const path of simd ? ROW_PATHS : ROW_PATHS.slice(0, 2)) {
      yield [`select $[*]${path}, simd: ${simd}`, matches(document, `$[*]${path}`, false), found(`$[*]${path}`)];
      yield [`select $${path} of records, simd: ${simd}`, matches(sequence, `$${path}`, true), found(`$[*]${path}`)];
    }
    for (const path of FILTERS.slice(0, simd ? undefined : 1).map((filter) => `$[?${filter}].last`)) {
      yield [`select ${path}, simd: ${simd}`, matches(document, path, false), found(path)];
    }
  }
  const flags = ['--lines', '--dialect', dialect, ...(trusted ? ['--trusted'] : [])];
  const command = (...args) => printed([...args, ...flags], records);
  const lines = (spell) => value.map((row) => `${spell(row)}\n`).join('');
  yield ['convert of records', () => command('convert', '--to', 'json', '--array'), `${json}\n`];
  yield ['get of records', async () => linesOf(await command('get', 'v')), found('$[*].v')];
  yield ['get of records as JSON', () => command('get', 'v', '-j'), lines(({ v }) => toJson(v))];
  yield ['get --pick', () => command('get', '$', '--pick', 'v', '-j'), lines(({ v }) => toJson({ v }))];
  yield ['get --columns', () => command('get', '$', '--columns', 'c=v', '-j'), lines(({ v }) => toJson({ c: v }))];
  const field = (json) => (/[",]/.test(json) ? `"${json.replaceAll('"', '""')}"` : json);
  const table = `list\n${lines(({ list }) => field(toJson(list)))}`;
  yield ['get as CSV', () => command('get', '$', '--columns', 'list', '--to', 'csv'), table];
  yield ['convert of records to Struple', async () => linesOf(await command('convert', '--to', 'struple')), value];
  const rows = (more) => () => valuesOf(selectSync(sequence, '$', { dialect, trusted, multiple: true, ...more }));
  yield ['pick', rows({ pick: ['v'] }), value.map(({ v }) => ({ v }))];
  yield ['columns', rows({ columns: { c: 'v' } }), value.map(({ v }) => ({ c: v }))];
  const kinds = async () =>
    Object.keys((await summarize(sequence, { dialect, multiple: true })).find(({ path }) => path === '$.v').types);
  yield ['summarize', async () => (await kinds()).sort(), [...new Set(value.map(({ v }) => typeOf(v)))].sort()];
  yield ['template', () => command('template', '{list}'), lines((row) => format('{list}', row))];
}

/** Ways that know no dialect, or do not promise to notice a mistake. */
function* trustingWays({ text, value, json }) {
  yield ['parseTrusted', () => parseTrusted(text), value];
  yield ['parseTrusted of bytes', () => parseTrusted(Buffer.from(text)), value];
  yield ['trusted Reader', () => new Reader(Buffer.from(text), { trusted: true }).parseSubtree(), value];
  yield ['reformat', () => parse(reformat(text, { indent: 2 })), value];
  yield ['reformat as JSON', () => reformat(text, { dialect: 'json' }), json];
  yield ['fmt', async () => parse(await printed(['fmt'], text)), value];
}

function* writingWays({ value, json }) {
  const writers = {
    stringify: (options) => stringify(value, options),
    'stringify with a replacer': (options) => stringify(value, { ...options, replacer: (_key, inner) => inner }),
    Writer(options) {
      const pieces = [];
      new Writer((piece) => pieces.push(piece), options).value(value).end();
      return pieces.join('');
    },
    async writeTo(options) {
      const chunks = [];
      await writeTo(
        new Writable({ write: (chunk, _encoding, done) => done(null, chunks.push(chunk)) }),
        value,
        options,
      );
      return Buffer.concat(chunks).toString();
    },
  };
  for (const [name, write] of Object.entries(writers)) {
    yield [name, async () => parse(await write({})), value];
    yield [`${name}, indented`, async () => parse(await write({ indent: 2, fragment: true })), value];
    yield [`${name} as JSON`, () => write({ dialect: 'json' }), json];
  }
  yield ['toJson', () => toJson(value), json];
}

function* editingWays({ text, value, json }) {
  const setting = (document, ...flags) => printed(['set', ...flags, '--', 'v', text], document);
  yield ['edit', () => parse(edit('{v:0}', 'v', value)), { v: value }];
  yield ['edit beside it', () => parse(edit(`[${text},0,${text}]`, '[1]', undefined)), [value, value]];
  yield ['edit in its place', () => edit(`[${text},0]`, '[0]', 1), '[1,0]'];
  yield ['set', async () => parse(await setting('{v:0}')), { v: value }];
  for (const dialect of ['json', 'jsonc']) {
    yield [`edit of ${dialect}`, () => edit('{"v":0}', 'v', value, { dialect }), `{"v":${json}}`];
    yield [`set in ${dialect}`, () => setting('{"v":0}', '--dialect', dialect), `{"v":${json}}`];
  }
  yield ['a fragment', () => [parse, parseTrusted, treeOf].map((read) => read(`v:${text}`).v), [value, value, value]];
  yield ['repair round it', () => parse(repair(`[${text},True,${text},]`).text), [value, true, value]];
  yield ['a template', () => parse(format('{v}', { v: [value] })), [value]];
}

/** Runs the ways, and fails with the name of each that goes wrong. */
async function expectWays(ways, isValid = true) {
  const wrong = [];
  for (const [name, run, wanted] of ways) {
    let result: unknown;
    try {
      result = await run();
    } catch (error) {
      result = error.name === 'ParseError' ? REFUSED : String(error);
    }
    if (!isDeepStrictEqual(result, isValid ? wanted : REFUSED)) wrong.push(`${name}: ${brief(result)}`);
  }
  expect(wrong).toEqual([]);
}

const brief = (result) => inspect(result, { breakLength: Infinity, maxArrayLength: 2, maxStringLength: 80 });

async function expectReading(document, dialect, isValid) {
  await expectWays(wholeTextWays(document, dialect), isValid);
  if (dialect === 'jsonc') return;
  await expectWays(streamingWays(document, dialect), isValid);
  if (document.records) await expectWays(selectingWays(document, dialect, false), isValid);
  if (document.records && isValid) await expectWays(selectingWays(document, dialect, true));
}

/** The paths of the conformance suite, which also cut the input at every byte and change its encoding. */
function expectConformance({ text, value }, dialect, isValid) {
  const paths = PATHS.filter(
    ({ refuses }) => isValid || refuses === 'all' || (refuses === 'ungrammatical' && dialect === 'struple'),
  );
  const ways = paths.flatMap(({ name, read }) =>
    read(text, { dialect }).map((outcome) => [name, () => (outcome.error ? REFUSED : outcome.value), value]),
  );
  return expectWays(ways, isValid);
}

/** Chevrotain's lexer, with no token skipped. */
const lexer = new Lexer(
  Object.values(tokens).map((token) =>
    token.GROUP ? createToken({ name: token.name, pattern: token.PATTERN, line_breaks: false }) : token,
  ),
);

describe.each(Object.keys(tokens))('%s', (name) => {
  const { valid = [], malformed = [] } = EXAMPLES[name] ?? {};
  // Every large input has JSON's punctuation in it already.
  const needsRows = valid.some((example) => example.isBeyondJson || isScalar(example));

  test('has examples in token-examples.ts', () => {
    expect(valid.length).toBeGreaterThan(0);
    expect(malformed.length).toBeGreaterThan(0);
    for (const { text } of valid)
      expect(lexer.tokenize(text).tokens.map(({ tokenType }) => tokenType.name)).toContain(name);
  });

  for (const example of valid) {
    describe(JSON.stringify(example.text), () => {
      const small = example.isRootOnly ? [example] : [example, rowsOf(example, 3)];
      const documents = needsRows && example === valid[0] ? [...small, rowsOf(example, ROWS)] : small;

      test.each(DIALECTS)('is read, or refused, as the dialect %s says', async (dialect) => {
        const isValid = dialect === 'struple' || !example.isBeyondJson;
        for (const document of documents) await expectReading(document, dialect, isValid);
        if (dialect !== 'jsonc') for (const document of small) await expectConformance(document, dialect, isValid);
      });

      test('is read when trusted, and converted', async () => {
        for (const document of documents) await expectWays(trustingWays(document));
      });

      test('is written', async () => {
        for (const document of documents) await expectWays(writingWays(document));
      });

      if (!example.isRootOnly) test('is edited', () => expectWays(editingWays(example)));

      test('has its type, and equals no other example', () => {
        const value = parse(example.text);
        expect(typeOf(value)).toBe(example.type);
        expect(getAs([value], '[0]', example.type)).toBe(value);
        const pairs = examples.map((other) => [value, parse(other.text)]);
        const equal = query(pairs, '$[?@[0] == @[1]]').map(({ path }) => examples[path[0]].text);
        expect(equal).toEqual([example.text]);
      });

      if (isScalar(example)) {
        test('has nothing inside it, though its value may be an object to JavaScript', () => {
          const text = `{v:${example.text}}`;
          const revived = [];
          parse(text, { reviver: (key, inner) => revived.push(key) && inner });
          expect(revived).toEqual(['v', '']);
          expect(valuesOf(query(parse(text), '$..*'))).toEqual([example.value]);
          expect(() => set(parse(text), 'v.inside', 1)).toThrow(ValueError);
          expect(() => edit(text, 'v.inside', 1)).toThrow(ValueError);
        });
      }

      test('meets a JSON Schema as its JSON does', () => {
        const fits = (text, schema) => validate(text, { schema: jsonSchema(schema) }).length === 0;
        expect(fits(example.text, { const: parse(example.json) })).toBe(true);
        for (const schema of SCHEMAS)
          expect(fits(example.text, schema), toJson(schema)).toBe(fits(example.json, schema));
        const all = examples.filter(({ isRootOnly }) => !isRootOnly).map(({ text }) => text);
        expect(fits(`[${all}]`, { uniqueItems: true })).toBe(true);
        expect(fits(`[${all},${example.json}]`, { uniqueItems: true })).toBe(example.isRootOnly === true);
      });
    });
  }

  test.each(malformed)('%j is refused', async (text) => {
    const example = { text, value: null };
    const small = [example, rowsOf(example, 3)];
    for (const dialect of DIALECTS) for (const document of small) await expectReading(document, dialect, false);
    for (const document of small) await expectConformance(document, 'struple', false);
    if (needsRows && text === malformed[0]) await expectReading(rowsOf(example, ROWS), 'struple', false);
  });
});
