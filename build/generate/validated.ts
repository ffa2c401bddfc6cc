import type { IParserConfig, Rule } from 'chevrotain';
import { LLkLookaheadStrategy } from 'chevrotain';
import type { StrupleParser } from '../../grammar/rules.js';

export type Grammar = new (config?: IParserConfig) => StrupleParser;

function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => PropertyKey): Record<PropertyKey, Item[]> {
  const groups: Record<PropertyKey, Item[]> = Object.create(null);
  for (const item of items) {
    const key = keyOf(item);
    groups[key] ??= [];
    groups[key].push(item);
  }
  return groups;
}

/** Lends Node 20 the one function that Chevrotain's development tools need and it lacks. */
export function withGroupBy<Result>(action: () => Result): Result {
  if ('groupBy' in Object) return action();
  Object.assign(Object, { groupBy });
  try {
    return action();
  } finally {
    Reflect.deleteProperty(Object, 'groupBy');
  }
}

/**
 * The rules of a grammar that passes Chevrotain's validation. The LL(k) strategy does the validating, because the
 * ALL(*) one looks for no ambiguity at start-up.
 */
export function validatedRules(Grammar: Grammar): Rule[] {
  const lookaheadStrategy = new LLkLookaheadStrategy({ maxLookahead: 2 });
  const parser = withGroupBy(() => new Grammar({ skipValidations: false, lookaheadStrategy }));
  const rules = parser.getGAstProductions();
  for (const name of Object.keys(rules)) {
    // The GAST does not record the gates of options and repetitions, so the rule's source has to tell.
    if (/\b(?:GATE|BACKTRACK)\b/.test(String(Reflect.get(parser, name).originalGrammarAction))) {
      throw new Error(`Cannot generate from the rule "${name}": a gate is code, not grammar`);
    }
  }
  return Object.values(rules);
}
