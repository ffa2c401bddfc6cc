// Holds every path to the verdict and the value of `parse`, for one input.
import assert from 'node:assert/strict';
import { isUtf8 } from 'node:buffer';
import { breaksGrammar, readByChevrotain } from '../../conformance/chevrotain.js';
import {
  attempt,
  type Outcome,
  placeOf,
  readGenerated,
  readLite,
  readSubtree,
  readTokens,
} from '../../conformance/paths.js';
import { chunked, type Random, seededRandom } from '../../conformance/random.js';
import * as struple from '../../src/index.js';
import { decodeInput } from '../../src/text/encoding.js';
import { pick, randomDocument } from '../support/documents.js';
import { mutate } from './mutate.js';

const { parse, parseCst, parseTrusted, Reader, reformat, selectSync, stringify, toJson, validate } = struple;
const PROTOTYPE_KEYS = Reflect.ownKeys(Object.prototype).length;

export interface FuzzCase {
  input: struple.Input;
  options: struple.ParseOptions;
  /** The value, where the text was left whole and the options are the defaults. */
  expected?: { value: unknown };
}

export function fuzzCase(seed: number): FuzzCase {
  const random = seededRandom(Math.imul(seed, 0x2c1b3c6d));
  const { text, value } = randomDocument(random);
  const mutations = pick(random, [0, 0, 1, 1, 1, 2, 5]);
  let bytes: Uint8Array = Buffer.from(random(20) ? text : `\ufeff${text}`);
  for (let count = 0; count < mutations; count++) bytes = mutate(bytes, random);
  let input: struple.Input = bytes;
  if (isUtf8(bytes) && random(2)) input = random(6) ? bytes.toString() : Buffer.from(bytes.toString(), 'utf16le');
  const options = pick<struple.ParseOptions>(random, [
    ...[{}, {}, {}, {}, {}],
    ...([{ dialect: 'json' }, { integers: 'bigint' }, { integers: 'number' }, { duplicateKeys: 'error' }] as const),
    { maxDepth: 2, maxIntegerDigits: 8 },
  ]);
  // UTF-16 with no mark is known only by an ASCII first character.
  const isKnown = mutations === 0 && Object.keys(options).length === 0 && text[0] <= '~';
  return { input, options, expected: isKnown ? { value } : undefined };
}

export function comparePaths({ input, options, expected }: FuzzCase, random: Random): void {
  const strict = attempt(() => parse(input, options));
  if (expected) assert.deepEqual(strict, expected, 'parse');
  compareDiagnostics(input, options, strict);
  compareWithChevrotain(input, options, strict);
  for (const outcome of readLite(input, options)) assertSame(outcome, strict, 'lite');
  const limits = { maxKeys: random(5), maxContainers: random(12), maxDepth: random(5), maxLength: 20 + random(400) };
  assertSame(
    readLite(input, limits)[0],
    attempt(() => parse(input, limits)),
    'lite, under limits',
  );
  const located = attempt(() => void struple.locate(input, '$', options));
  assertSame(located, strict.error ? strict : { value: undefined }, 'locate');

  const source = (): struple.Source => {
    const longest = pick(random, [1, 5, 70, 0]);
    if (typeof input === 'string') return longest ? (input.match(new RegExp(`[^]{1,${longest}}`, 'g')) ?? []) : input;
    return longest ? chunked(input, () => 1 + random(longest)) : input;
  };
  for (const trusted of [false, true]) {
    const settings = { ...options, trusted, simd: random(4) > 0 };
    const outcomes = {
      subtree: attempt(() => readSubtree(new Reader(source(), settings))),
      tokens: attempt(() => readTokens(new Reader(source(), settings))),
      select: attempt(() => [...selectSync(source(), '$', settings)][0].value),
    };
    const skipped = attempt(() => void [...selectSync(source(), 'absent[9]', settings)]);
    if (trusted && strict.error) continue;
    for (const [name, outcome] of Object.entries(outcomes)) assertSame(outcome, strict, `${name}, trusted: ${trusted}`);
    assertSame(skipped, strict.error ? strict : { value: undefined }, `skip, trusted: ${trusted}`);
  }
  attempt(() => [...selectSync(source(), '..a', { ...options, multiple: true, trusted: random(2) > 0 })]);

  const trustedOutcomes = [attempt(() => parseTrusted(input, options)), attempt(() => readGenerated(input, options))];
  assert.equal(Reflect.ownKeys(Object.prototype).length, PROTOTYPE_KEYS);
  if (strict.error) return;
  for (const outcome of trustedOutcomes) assert.deepEqual(outcome, strict, 'trusted');
  compareWriting(input, options, strict.value, random);
}

function assertSame(actual: Outcome, expected: Outcome, label: string): void {
  if (!actual.error || !expected.error) assert.deepEqual(actual, expected, label);
  // `parse` decodes all its input first, so a reader may meet another mistake sooner.
  else if (expected.error.code !== 'invalid-encoding' || actual.error.code === 'invalid-encoding') {
    const show = (error: struple.ParseError) => `${placeOf(error)}, offset ${error.offset}`;
    assert.equal(
      show(actual.error),
      show(expected.error),
      `${label}: ${show(actual.error)}, not ${show(expected.error)}`,
    );
  }
}

function compareDiagnostics(input: struple.Input, options: struple.ParseOptions, strict: Outcome): void {
  const diagnostics = validate(input, options);
  const { cst, text, diagnostics: withTree } = parseCst(input, options);
  assert.deepEqual(withTree, diagnostics, 'parseCst');
  assert.deepEqual(
    diagnostics.find(({ severity }) => severity === 'error'),
    strict.error?.diagnostics[0],
    'validate',
  );
  assert.ok(cst.children.value ?? cst.children.fragment ?? decodeInput(input, undefined).error, 'a whole tree');
  for (const diagnostic of diagnostics) {
    assert.ok(diagnostic.offset + diagnostic.length <= text.length + 1, 'a place in the text');
    assert.doesNotMatch(struple.formatDiagnostic(diagnostic, text).replaceAll('\n', ''), /\p{Cc}/u);
  }
}

function compareWithChevrotain(input: struple.Input, options: struple.ParseOptions, strict: Outcome): void {
  const reference = attempt(() => readByChevrotain(input, options));
  if (!strict.error) {
    assert.deepEqual(reference, strict, 'Chevrotain');
    assert.deepEqual(struple.treeValue(parseCst(input, options).cst, options), strict.value, 'treeValue');
    return;
  }
  // With no options, so that no limit or dialect hides a mistake.
  const codes = validate(input).map(({ code }) => code);
  // `1e999: 1` gets one diagnostic, for the number, and none for its being a key.
  if (reference.error && codes[0] === 'number-overflow') return;
  assert.equal(reference.error !== undefined, codes.some(breaksGrammar), "Chevrotain's verdict");
}

function compareWriting(input: struple.Input, options: struple.ParseOptions, value: unknown, random: Random): void {
  const { integers } = options;
  const layout = { indent: random(3), fragment: random(2) > 0, quote: pick(random, ['single', 'double'] as const) };
  assert.deepEqual(parse(stringify(value, { ...layout, integers }), { integers }), value, 'stringify');
  assert.deepEqual(parse(reformat(input, layout), { integers }), value, 'reformat');
  if (integers === 'bigint') return;
  const plain = JSON.parse(reformat(input, { dialect: 'json' }));
  assert.equal(toJson(plain, layout), JSON.stringify(plain, null, layout.indent), 'toJson');
}

export function checkSeed(seed: number): void {
  comparePaths(fuzzCase(seed), seededRandom(seed));
}
