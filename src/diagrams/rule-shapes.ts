// Turns a rule into a shape, and puts the rules in the order of reading.
import { invalidOption } from '../text/options.js';
import { clipped } from '../text/visible.js';
import type { Production } from './read-grammar.js';
import { box, choice, loop, optional, type Shape, sequence } from './shapes.js';

/** Gives what stands for a use of a token or of a rule. */
export type BoxFor = (use: Production) => Shape;

export function ruleShape(production: Production, boxFor: BoxFor): Shape {
  const { type, definition, separator } = production;
  if (type === 'Terminal' || type === 'NonTerminal') return boxFor(production);
  const parts = definition?.map((part) => ruleShape(part, boxFor)) ?? [];
  const between = separator && boxFor(separator);
  switch (type) {
    case 'Alternation':
      return choice(parts);
    case 'Option':
      return optional(sequence(parts));
    case 'Repetition':
    case 'RepetitionWithSeparator':
      return optional(loop(sequence(parts), between));
    case 'RepetitionMandatory':
    case 'RepetitionMandatoryWithSeparator':
      return loop(sequence(parts), between);
    default:
      // A `Rule`, or an `Alternative`, which older versions call `Flat`.
      return definition ? sequence(parts) : box('opaque', type);
  }
}

interface Referring {
  name: string;
  references: string[];
}

/** The start rule and what it reaches, depth first. Then likewise the rule that reaches the most, until none is left. */
export function inReadingOrder<Rule extends Referring>(rules: Rule[], start: unknown): Rule[] {
  const byName = new Map(rules.map((rule) => [rule.name, rule]));
  const reachedFrom = (roots: Rule[]): Set<Rule> => {
    const reached = new Set<Rule>();
    const waiting = [...roots].reverse();
    for (let rule = waiting.pop(); rule; rule = waiting.pop()) {
      if (reached.has(rule)) continue;
      reached.add(rule);
      waiting.push(...rule.references.flatMap((name) => byName.get(name) ?? []).reverse());
    }
    return reached;
  };
  const roots = rules
    .map((rule) => ({ rule, reach: reachedFrom([rule]).size }))
    .sort((one, other) => other.reach - one.reach)
    .map(({ rule }) => rule);
  if (start === undefined) return [...reachedFrom(roots)];

  const chosen = byName.get(start as string);
  if (chosen) return [...reachedFrom([chosen, ...roots])];
  const likely = rules.find(({ name }) => name.toLowerCase() === String(start).toLowerCase()) ?? roots[0];
  throw invalidOption('start', `the name of a rule, such as '${clipped(likely.name)}'`, start);
}
