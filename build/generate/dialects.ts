import { Alternation, type IProduction, NonTerminal, type Rule } from 'chevrotain';
import { writeSequence } from './ebnf.js';
import { alternativesOf } from './lookahead.js';

/**
 * What the JSON dialect keeps of the grammar: for each rule with a choice, the alternatives that JSON has, as the EBNF
 * writes them. Of a choice in any other rule JSON has the first alternative. So a new alternative is Struple's alone.
 */
const JSON_ALTERNATIVES: Record<string, string[]> = {
  document: ['value'],
  key: ['string'],
  value: ['object', 'array', 'string', 'integer', 'float', '"true"', '"false"', '"null"'],
};

/** The alternatives that JSON lacks, and all that is written inside them. */
export function productionsBeyondJson(rules: Rule[]): Set<IProduction> {
  const beyond = new Set<IProduction>();
  const visit = (production: IProduction, rule: string, isBeyond: boolean): void => {
    if (isBeyond) beyond.add(production);
    if (production instanceof Alternation) {
      alternativesOf(production).forEach((alternative, index) => {
        const isJson = JSON_ALTERNATIVES[rule]?.includes(writeSequence(alternative.definition)) ?? index === 0;
        visit(alternative, rule, isBeyond || !isJson);
      });
    } else if ('definition' in production && !(production instanceof NonTerminal)) {
      for (const part of production.definition as IProduction[]) visit(part, rule, isBeyond);
    }
  };
  for (const rule of rules) visit(rule, rule.name, false);
  return beyond;
}
