// Every public way to read, as a job on the built package. Plain JavaScript, so that no loader shares the measured process.
import { createReadStream, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import * as struple from 'struple';
import * as lite from 'struple/lite';
import { fileChunks } from 'struple/node';
import { jsonSchema } from 'struple/schema';
import { run } from '../../../dist/src/cli/run.js';

/** Output may be far longer than the input, as with `..*` on deep nesting. The reader leaves at this multiple, as `head` would. */
const MOST_OUTPUT = 50;
const FILTER = "[?@.a == 1 || search(@.b, 'x') || count(@..*) > 2]";

/** Every number fails it, in each branch and at any depth. */
const FAILING_SCHEMA = JSON.stringify({
  anyOf: [
    { type: ['string', 'null'] },
    { type: 'array', items: { $ref: '#' } },
    { type: 'object', additionalProperties: { $ref: '#' } },
  ],
});

const FORMATS =
  `date time date-time iso-time iso-date-time duration email hostname ipv4 ipv6 uri uri-reference uri-template url
  uuid json-pointer json-pointer-uri-fragment relative-json-pointer regex byte`.split(/\s+/);
/** What takes a string past the first check of some format. */
const FORMAT_STARTS = ['', 'http://', 'a:', '2031-03-04T08:15:00.', 'P', '/', '#/', '{', 'a@'];

/** The input's own characters as a string, so that a string need not be valid to be tried. */
function checkFormats({ text }) {
  const inner = text.replace(/^\[?"|"\]?$/g, '');
  for (const format of FORMATS) {
    const { validate } = jsonSchema({ format })['~standard'];
    for (const start of FORMAT_STARTS) validate(start + inner);
  }
}

/** Applies a choice to every scalar, at any depth. */
function everywhere(choice, $defs) {
  const inner = { $ref: '#' };
  const container = { type: ['array', 'object'] };
  return jsonSchema({ $defs, items: inner, additionalProperties: inner, if: container, else: choice });
}

const WIDE = { oneOf: Array.from({ length: 2000 }, (_, index) => ({ const: index + 1, title: `Code ${index}` })) };
/** Twenty levels, each a choice of two ways to the next. */
const SHARED = Object.fromEntries(
  Array.from({ length: 21 }, (_, level) => {
    const next = () => ({ $ref: `#/$defs/${level + 1}` });
    return [level, level < 20 ? { anyOf: [next(), next()] } : { const: 1 }];
  }),
);

const drain = (items) => {
  for (const _ of items);
};

function tokensOf(file, options) {
  const reader = new struple.Reader(fileChunks(file), options);
  while (reader.read() !== null) reader.value;
}

/** Finds fault with every element or member, which makes as many issues as an input can. */
const FUSSY_SCHEMA = {
  '~standard': {
    validate: (value) => ({
      issues: (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)
        ? Object.keys(value)
        : ['']
      ).map((key) => ({ message: 'Unwanted', path: [Array.isArray(value) ? Number(key) : key] })),
    }),
  },
};

/** Each is given the input as `text`, as `bytes` and as a `file`. */
const LIBRARY = {
  parse: ({ text }) => struple.parse(text),
  'parse, JSONC bytes': ({ bytes }) => struple.parse(bytes, { dialect: 'jsonc', prototypeKeys: 'error' }),
  'parse, reviver': ({ text }) => struple.parse(text, { reviver: (_key, value, _context) => value }),
  'validate, schema': ({ text }) => struple.validate(text, { schema: FUSSY_SCHEMA }),
  'validate, JSON Schema': ({ text }) => struple.validate(text, { schema: jsonSchema(JSON.parse(FAILING_SCHEMA)) }),
  'validate, JSON Schema, wide branches': ({ text }) => struple.validate(text, { schema: everywhere(WIDE) }),
  'validate, JSON Schema, shared branches': ({ text }) =>
    struple.validate(text, { schema: everywhere({ $ref: '#/$defs/0' }, SHARED) }),
  'JSON Schema, formats': checkFormats,
  'parse, lite': ({ bytes }) => lite.parse(bytes, { dialect: 'json' }),
  parseBody: ({ file }) => struple.parseBody(createReadStream(file)),
  parseTrusted: ({ text }) => struple.parseTrusted(text),
  'parseCst, treeValue': ({ text }) => {
    const { cst, diagnostics } = struple.parseCst(text);
    if (diagnostics.length === 0) struple.treeValue(cst);
  },
  'repair, unsafe': ({ text }) => struple.repair(text, { unsafe: true }),
  'repair, JSON': ({ text }) => struple.repair(text, { dialect: 'json' }),
  'repair, extract': ({ text }) => struple.repair(text, { extract: true }),
  edit: ({ text }) => struple.edit(text, text.startsWith('[') ? [0] : ['a'], 1),
  locate: ({ text }) => struple.locate(text, text.startsWith('[') ? [-1] : ['a'], { dialect: 'jsonc' }),
  reformat: ({ text }) => struple.reformat(text, { dialect: 'json' }),
  'query, stringify': ({ text }) => {
    const value = struple.parse(text);
    struple.query(value, FILTER);
    struple.stringify(value);
    struple.toJson(value, (_key, item) => item);
  },
  Reader: ({ file }) => tokensOf(file, { multiple: true }),
  AsyncReader: async ({ file }) => {
    const reader = new struple.AsyncReader(createReadStream(file), { simd: false });
    await reader.read();
    await reader.parseSubtree();
  },
  'selectSync ..*': ({ file }) => drain(struple.selectSync(fileChunks(file), '..*')),
  'selectSync, trusted': ({ file }) =>
    drain(struple.selectSync(fileChunks(file), '..a', { trusted: true, multiple: true })),
  PartialParser: ({ bytes }) => {
    const parser = new struple.PartialParser();
    for (let start = 0; start < bytes.length; start += 64) parser.push(bytes.subarray(start, start + 64));
    parser.end();
  },
  'selectSync, filter': ({ file }) => drain(struple.selectSync(fileChunks(file), FILTER)),
  'select, where, onInvalid': async ({ file }) => {
    const options = { multiple: true, where: '@.a != 2', onInvalid: () => {} };
    for await (const _ of struple.select(createReadStream(file), 'a', options));
  },
};

/** The arguments before the file. */
const COMMANDS = [
  ['check'],
  ['check', '--lines'],
  ['check', '--schema', 'SCHEMA'],
  ['check', '--lines', '--schema', 'SCHEMA'],
  ['fmt'],
  ['fmt', '--jsonc', '--dialect', 'jsonc'],
  ['fix', '--unsafe'],
  ['fix', '--dialect', 'json'],
  ['set', 'a', '1'],
  ['remove', 'a'],
  ['convert', '--to', 'json'],
  ['convert', '--to', 'json', '--lines', '--skip-invalid', '--array'],
  ['get', '..a'],
  ['get', '$', '--lines', '--skip-invalid', '--where', '@.a != 2', '--pick', 'a,b.c'],
  ['get', '$', '--columns', 'a,b[0],c.d', '--to', 'csv'],
  ['template', '{a}'],
  ['summarize'],
];

async function runCommand(args, { file, bytes }) {
  const schema = `${file}.${process.pid}.schema`;
  if (args.includes('SCHEMA')) writeFileSync(schema, FAILING_SCHEMA);
  let room = MOST_OUTPUT * bytes.length + 10_000;
  let said = '';
  const stdout = new Writable({
    write(chunk, _encoding, done) {
      room -= chunk.length;
      done(room < 0 ? Object.assign(new Error('write EPIPE'), { code: 'EPIPE' }) : null);
    },
  });
  const stderr = new Writable({
    write(chunk, _encoding, done) {
      said = String(chunk.subarray(0, 2000));
      done();
    },
  });
  const given = args.map((arg) => (arg === 'SCHEMA' ? schema : arg));
  const status = await run([...given, file], { stdin: [], stdout, stderr, env: {} });
  if (/^\s+at .+:\d+/m.test(said)) throw new Error(`A stack trace: ${said}`);
  return status === 0 ? undefined : `status ${status}: ${said.split('\n')[0]}`;
}

async function runLibrary(job, input) {
  try {
    await job(input);
  } catch (error) {
    if (error instanceof struple.ParseError || error instanceof struple.ValueError) return error.code;
    throw error;
  }
}

export const BASELINE = 'JSON.parse';

/** A job gives nothing if it took the input, and the reason if it refused it. Whatever it throws is a crash. */
export const JOBS = {
  [BASELINE]: async ({ text }) => {
    try {
      JSON.parse(text);
    } catch {
      return 'not JSON';
    }
  },
  ...Object.fromEntries(Object.entries(LIBRARY).map(([name, job]) => [name, (input) => runLibrary(job, input)])),
  ...Object.fromEntries(COMMANDS.map((args) => [`struple ${args.join(' ')}`, (input) => runCommand(args, input)])),
};
