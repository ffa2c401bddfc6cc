import type { IParserConfig, Rule } from 'chevrotain';
import { LLkLookaheadStrategy } from 'chevrotain';
import type { StrupleParser } from '../../grammar/rules.js';

export type Grammar = new (config?: IParserConfig) => StrupleParser;

/**
 * The rules of a grammar that passes Chevrotain's validation. The LL(k) strategy does the validating, because the
 * ALL(*) one looks for no ambiguity at start-up.
 */
export function validatedRules(Grammar: Grammar): Rule[] {
  const lookaheadStrategy = new LLkLookaheadStrategy({ maxLookahead: 2 });
  const parser = new Grammar({ skipValidations: false, lookaheadStrategy });
  const rules = parser.getGAstProductions();
  for (const name of Object.keys(rules)) {
    // The GAST does not record the gates of options and repetitions, so the rule's source has to tell.
    if (/\b(?:GATE|BACKTRACK)\b/.test(String(Reflect.get(parser, name).originalGrammarAction))) {
      throw new Error(`Cannot generate from the rule "${name}": a gate is code, not grammar`);
    }
  }
  return Object.values(rules);
}
