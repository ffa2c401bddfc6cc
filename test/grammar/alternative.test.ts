// Adds one alternative to the grammar, generates again, and builds the library with nothing else changed.
import { basename } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { emitStates } from '../../build/generate/states.js';
import { emitStrictParser, emitTrustedParser } from '../../build/generate/trusted-parser.js';
import { validatedRules } from '../../build/generate/validated.js';
import * as released from '../../src/core.js';
import { StrupleParser, tokens } from '../../src/grammar.js';
import { valuesOf } from '../support/checks.js';
import { ROOT } from '../support/processes.js';

class WithIntegerKeys extends StrupleParser {
  analyse() {
    this.key = this.OVERRIDE_RULE('key', () => {
      const kinds = [tokens.String, tokens.Identifier, tokens.True, tokens.False, tokens.Null, tokens.Integer];
      this.OR(kinds.map((kind) => ({ ALT: () => this.CONSUME(kind) })));
    });
    super.analyse();
  }
}

let changed: typeof released;

beforeAll(async () => {
  const rules = validatedRules(WithIntegerKeys);
  const generated = {
    'states.ts': emitStates(rules),
    'strict-parser.ts': emitStrictParser(rules),
    'validating-parser.ts': emitStrictParser(rules),
    'trusted-parser.ts': emitTrustedParser(rules),
  };
  const setup = (plugin) =>
    plugin.onLoad({ filter: /[\\/]generated[\\/]/ }, ({ path }) => {
      const contents = generated[basename(path)];
      return contents && { contents, loader: 'ts' };
    });
  const options = { bundle: true, format: 'esm', write: false, plugins: [{ name: 'generated', setup }] };
  const { outputFiles } = await build({ ...options, entryPoints: [`${ROOT}src/core.ts`] });
  changed = await import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
});

const TEXT = "{404: 'lost', codes: {200: true}}";
const codes = (library, text, options) => library.validate(text, options).map(({ code }) => code);

test('the strict and the trusted parser read it', () => {
  expect(codes(released, TEXT)).toEqual(['invalid-key', 'invalid-key']);
  expect(codes(changed, TEXT)).toEqual([]);
  for (const read of [changed.parse, changed.parseTrusted]) {
    expect(read(TEXT)).toEqual({ 404: 'lost', codes: { 200: true } });
  }
});

test.each([true, false])('the readers read it; simd: %s', (simd) => {
  const records = `${TEXT}\n`.repeat(200);
  expect(new changed.Reader(TEXT, { simd }).parseSubtree()).toEqual(changed.parse(TEXT));
  expect(valuesOf(changed.selectSync(records, "codes['200']", { multiple: true, simd }))).toEqual(
    Array(200).fill(true),
  );
});

test('recovery takes it as valid, and finds the slips round it', () => {
  expect(codes(changed, '{404: True 500: 1,}')).toEqual(['foreign-literal', 'missing-comma', 'trailing-comma']);
});

test('JSON does not gain it', () => {
  expect(codes(changed, '{404: 1}', { dialect: 'json' })).toEqual(['not-json']);
});
