import { createToken } from 'chevrotain';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { RULE_ACTIONS } from '../../build/generate/actions.js';
import { emitCstTypes } from '../../build/generate/cst-types.js';
import { emitEbnf } from '../../build/generate/ebnf.js';
import { emitTrustedParser } from '../../build/generate/trusted-parser.js';
import { validatedRules } from '../../build/generate/validated.js';
import { ParseError } from '../../src/core.js';
import { StrupleParser, tokens } from '../../src/grammar.js';
import { parseGenerated } from '../../src/parse/parse-trusted.js';
import { ROOT } from '../support/processes.js';

const Open = createToken({ name: 'Open', pattern: '(' });
const Close = createToken({ name: 'Close', pattern: ')' });

/** The rules of the grammar with another definition of `array`. */
function rulesWithArray(define) {
  class Changed extends StrupleParser {
    constructor(config) {
      super(config, [...Object.values(tokens), Open, Close]);
    }
    analyse() {
      this.array = this.OVERRIDE_RULE('array', define);
      super.analyse();
    }
  }
  return validatedRules(Changed);
}

async function generatedParser(rules) {
  const stdin = { contents: emitTrustedParser(rules), loader: 'ts', resolveDir: `${ROOT}generated` };
  const [{ text: code }] = (await build({ stdin, bundle: true, format: 'esm', write: false })).outputFiles;
  const { parseDocument } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return (text) => parseGenerated(text, 'auto', false, parseDocument);
}

function bracketsOrParentheses() {
  const square = () => {
    this.CONSUME(tokens.LeftBracket);
    this.MANY_SEP({ SEP: tokens.Comma, DEF: () => this.SUBRULE(this.value) });
    this.CONSUME(tokens.RightBracket);
  };
  const round = () => {
    this.CONSUME(Open);
    this.MANY(() => this.SUBRULE2(this.value));
    this.CONSUME(Close);
  };
  this.OR([{ ALT: square }, { ALT: round }]);
}

test('an alternative added to the grammar is read by the generated parser', async () => {
  const text = "{a: (1 'x' [2, ()])}";
  const before = await generatedParser(validatedRules(StrupleParser));
  const after = await generatedParser(rulesWithArray(bracketsOrParentheses));
  expect(before('{a: [1]}')).toEqual({ a: [1] });
  expect(() => before(text)).toThrow(ParseError);
  expect(after(text)).toEqual({ a: [1, 'x', [2, []]] });
});

test('it shows in the CST types and the EBNF too', () => {
  const rules = rulesWithArray(bracketsOrParentheses);
  expect(emitCstTypes(rules)).toMatch(/Open\?: IToken\[\]/);
  expect(emitEbnf(rules)).toContain('"("');
});

test('a construct that the generator cannot handle stops it', () => {
  function gated() {
    this.CONSUME(tokens.LeftBracket);
    this.OPTION({ GATE: () => true, DEF: () => this.SUBRULE(this.value) });
    this.CONSUME(tokens.RightBracket);
  }
  function withKey() {
    this.CONSUME(tokens.LeftBracket);
    this.SUBRULE(this.key);
  }
  expect(() => rulesWithArray(gated)).toThrow('a gate is code');
  expect(() => emitTrustedParser(rulesWithArray(withKey))).toThrow('does not say what to do with "key"');
  const { array: _, ...actions } = RULE_ACTIONS;
  expect(() => emitTrustedParser(validatedRules(StrupleParser), actions)).toThrow('"array" has no entry');
});

test('the generator reads nothing that it has written, so one run is right after any change', async () => {
  const options = { bundle: true, platform: 'node', format: 'esm', packages: 'external', write: false, metafile: true };
  const { metafile } = await build({ ...options, entryPoints: ['build/generate/main.ts'], absWorkingDir: ROOT });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs).toContain('build/generate/simd-kernel.ts');
  expect(inputs.filter((path) => path.startsWith('generated/'))).toEqual([]);
});
