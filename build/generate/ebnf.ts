// Struple's productions, from the library's writer, for generated/struple.ebnf and the comments of generated code.
import { type IProduction, type Rule, serializeProduction } from 'chevrotain';
import { tokenPatterns } from '../../grammar/patterns.js';
import { ebnfOf } from '../../src/diagrams/ebnf.js';
import type { Production } from '../../src/diagrams/read-grammar.js';
import { ruleShape } from '../../src/diagrams/rule-shapes.js';
import { box, type Shape, sequence } from '../../src/diagrams/shapes.js';

/** A token as the manual writes it: its name if it has a declared pattern, else its text. */
function boxFor({ type, name, pattern }: Production): Shape {
  if (type === 'NonTerminal') return box('rule', name);
  const isFixed = typeof pattern === 'string' && !(name.toLowerCase() in tokenPatterns);
  return isFixed ? box('literal', pattern) : box('rule', name.toLowerCase());
}

export function writeSequence(productions: IProduction[]): string {
  return ebnfOf(sequence(productions.map((one) => ruleShape(serializeProduction(one) as Production, boxFor))));
}

export function productionOf(rule: Rule): string {
  return `${rule.name} = ${writeSequence(rule.definition)}`;
}

export function emitEbnf(rules: Rule[]): string {
  const patterns = Object.entries(tokenPatterns).map(([name, pattern]) => `${name} = /${pattern}/u`);
  const note = '(* Space, tab, LF and CR may stand between tokens. Each token is a regular expression. *)';
  return `${rules.map(productionOf).join('\n')}\n\n${note}\n${patterns.join('\n')}\n`;
}
