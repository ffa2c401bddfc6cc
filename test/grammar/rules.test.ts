import { EOF } from 'chevrotain';
import { expect, test } from 'vitest';
import { validatedRules } from '../../build/generate/validated.js';
import { withGroupBy } from '../../grammar/group-by.js';
import { createLexer, StrupleParser, tokens } from '../../src/grammar.js';
import { scanLexeme } from '../../src/syntax/lexemes.js';
import { canBeKey, opens, State, stateInside, Token, transition } from '../../src/syntax/states.js';

const SPELLINGS = '{ } [ ] , : "s" 1 1.5 ^AQ true false null name'.split(' ');

test("the grammar passes Chevrotain's validation, under LL(k) and under ALL(*)", () => {
  const names = validatedRules(StrupleParser).map(({ name }) => name);
  expect(names).toEqual(['document', 'fragment', 'member', 'key', 'value', 'object', 'array']);
  expect(() => withGroupBy(() => new StrupleParser({ skipValidations: false }))).not.toThrow();
});

test('that validation refuses an ambiguous grammar', () => {
  class Ambiguous extends StrupleParser {
    analyse() {
      this.RULE('twice', () =>
        this.OR([{ ALT: () => this.CONSUME(tokens.True) }, { ALT: () => this.CONSUME2(tokens.True) }]),
      );
      super.analyse();
    }
  }
  expect(() => validatedRules(Ambiguous)).toThrow(/Ambiguous/);
});

function verdictOfStateMachine(words) {
  const input = [...words.map((word) => scanLexeme(`${word} `, 0).token), Token.End];
  const outer = [];
  let state = canBeKey(input[0]) && input[1] === Token.Colon ? State.FragmentKey : State.Document;
  for (const token of input) {
    state = transition(state, token);
    if (state === State.Refused) return token === Token.End ? 'unfinished' : 'refused';
    if (state === State.Closed) state = outer.pop();
    else if (opens(token)) {
      outer.push(state);
      state = stateInside(token);
    }
  }
  return 'accepted';
}

test('the state machine judges every sequence of up to six tokens as the grammar does, which finds no ambiguity', () => {
  // The parser throws on meeting an ambiguity.
  const parser = new StrupleParser();
  const lexer = createLexer();
  const verdictOfGrammar = (words) => {
    parser.input = lexer.tokenize(words.join(' ')).tokens;
    parser.document();
    if (parser.errors.length === 0) return 'accepted';
    return parser.errors[0].token.tokenType === EOF ? 'unfinished' : 'refused';
  };

  const differences = [];
  let accepted = 0;
  const extend = (words) => {
    // One token does not yet tell a fragment from a value.
    const verdict = words.length < 2 ? 'unfinished' : verdictOfGrammar(words);
    if (words.length >= 2 && verdict !== verdictOfStateMachine(words)) differences.push(words.join(' '));
    if (verdict === 'accepted') accepted++;
    if (verdict !== 'refused' && words.length < 6) for (const word of SPELLINGS) extend([...words, word]);
  };
  extend([]);
  expect(differences).toEqual([]);
  expect(accepted).toBeGreaterThan(200);
});
