import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { loadCases } from '../../conformance/cases.js';
import { seededRandom } from '../../conformance/random.js';
import { createLexer } from '../../grammar/tokens.js';
import { decodeInput } from '../../src/text/encoding.js';
import { randomDocument } from '../support/documents.js';
import { ROOT } from '../support/processes.js';

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(readFileSync(`${ROOT}generated/struple.tmLanguage.json`, 'utf8')),
}).loadGrammar('source.struple');

const KEY = 'support.type.property-name';
const SCOPES = {
  String: 'string',
  Integer: 'constant.numeric.integer',
  Float: 'constant.numeric.float',
  Binary: 'constant.other',
  True: 'constant.language',
  False: 'constant.language',
  Null: 'constant.language',
  LeftBrace: 'punctuation.definition.dictionary.begin',
  RightBrace: 'punctuation.definition.dictionary.end',
  LeftBracket: 'punctuation.definition.array.begin',
  RightBracket: 'punctuation.definition.array.end',
  Comma: 'punctuation.separator',
  Colon: 'punctuation.separator.dictionary.key-value',
};

/** The scopes that colour each UTF-16 unit, outermost first. A line break has none. */
function scopesOf(text) {
  const scopes = [];
  let state = textmate.INITIAL;
  for (const { 0: line, index } of text.matchAll(/(?<![^\r\n])[^\r\n]*/g)) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (const token of tokens) {
      const names = token.scopes.filter((name) => !/^(source|meta)\./.test(name));
      for (let unit = token.startIndex; unit < Math.min(token.endIndex, line.length); unit++)
        scopes[index + unit] = names;
    }
  }
  return scopes;
}

/** Where the colours of a valid text differ from what Chevrotain's lexer finds. */
function disagreements(text) {
  const { tokens, errors } = createLexer().tokenize(text);
  expect(errors).toEqual([]);
  const expected = [];
  for (const [index, { image, startOffset, tokenType }] of tokens.entries()) {
    const next = tokens[index + 1];
    const isKey = next?.image === ':';
    // TextMate sees a line at a time, so `"a"` alone on the first line is a string, whatever follows.
    const looksLikeValue = index === 0 && isKey && /[\r\n]/.test(text.slice(startOffset, next.startOffset));
    const scope = isKey && !looksLikeValue ? KEY : (SCOPES[tokenType.name] ?? KEY);
    for (let unit = 0; unit < image.length; unit++) expected[startOffset + unit] = scope;
  }
  return scopesOf(text).flatMap((names, offset) => {
    const isRight = expected[offset] ? names[0]?.startsWith(`${expected[offset]}.`) : names.length === 0;
    if (isRight && !names.some((name) => name.startsWith('invalid'))) return [];
    return `${JSON.stringify(text)} at ${offset}: [${names}], not ${expected[offset]}`;
  });
}

const textOf = ({ text, hex, options }) => text ?? decodeInput(Buffer.from(hex, 'hex'), options?.encoding).text;
const scopeAt = (text, part) => scopesOf(text)[text.indexOf(part)].at(-1);

test("each token of the valid cases has the scope of its kind in Chevrotain's lexer", () => {
  const cases = loadCases('valid').filter(({ options }) => options?.dialect !== 'jsonc');
  expect(cases.length).toBeGreaterThan(40);
  expect(cases.map(textOf).flatMap(disagreements)).toEqual([]);
});

test('so has each token of random documents in every spelling', () => {
  const random = seededRandom(21);
  const texts = Array.from({ length: 500 }, () => randomDocument(random).text);
  expect(texts.flatMap(disagreements)).toEqual([]);
});

test('the invalid cases are coloured to their end', () => {
  for (const text of loadCases('invalid').map(textOf)) {
    expect(scopesOf(text).length).toBe(text.replace(/[\r\n]+$/, '').length);
  }
});

test('an escape has its own scope, and a mistake does not change the colours after it', () => {
  expect(scopeAt(String.raw`a: 'it\'s'`, '\\')).toMatch(/^constant\.character\.escape/);
  expect(scopeAt(String.raw`a: 'C:\users'`, '\\')).toMatch(/^invalid\.illegal/);
  expect(scopeAt('{a: 1\n"b": 2}', '"b"')).toMatch(KEY);
  expect(scopeAt('{a: 1\n"b": 2}', '2')).toMatch('constant.numeric');
});
