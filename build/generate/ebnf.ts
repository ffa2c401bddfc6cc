import { Alternation, type IProduction, NonTerminal, type Rule, Terminal, type TokenType } from 'chevrotain';
import { tokenPatterns } from '../../grammar/patterns.js';
import { asLoop } from './lookahead.js';

/** A token as the manual writes it: its text if that is fixed, else its name. */
function tokenText({ PATTERN, name }: TokenType): { text: string; isFixed: boolean } {
  return typeof PATTERN === 'string' ? { text: PATTERN, isFixed: true } : { text: name.toLowerCase(), isFixed: false };
}

function writeToken(token: TokenType): string {
  const { text, isFixed } = tokenText(token);
  return isFixed ? `"${text}"` : text;
}

export function writeSequence(sequence: IProduction[]): string {
  return sequence.map((production) => write(production, sequence.length > 1)).join(' ');
}

function write(production: IProduction, hasNeighbours: boolean): string {
  if (production instanceof Terminal) return writeToken(production.terminalType);
  if (production instanceof NonTerminal) return production.nonTerminalName;
  if (production instanceof Alternation) {
    const choices = production.definition.map(({ definition }) => writeSequence(definition)).join(' | ');
    return hasNeighbours ? `(${choices})` : choices;
  }
  const loop = asLoop(production);
  if (!loop) throw new Error(`Cannot write a ${production.constructor.name} as EBNF`);
  const body = writeSequence(loop.body);
  if (!loop.separator) return `(${body})${loop.repeats ? (loop.isOptional ? '*' : '+') : '?'}`;
  const item = body.includes(' | ') ? `(${body})` : body;
  const list = `${item} (${writeToken(loop.separator)} ${item})*`;
  return loop.isOptional ? `(${list})?` : list;
}

export function productionOf(rule: Rule): string {
  return `${rule.name} = ${writeSequence(rule.definition)}`;
}

export function emitEbnf(rules: Rule[]): string {
  const patterns = Object.entries(tokenPatterns).map(([name, pattern]) => `${name} = /${pattern}/u`);
  const note = '(* Space, tab, LF and CR may stand between tokens. Each token is a regular expression. *)';
  return `${rules.map(productionOf).join('\n')}\n\n${note}\n${patterns.join('\n')}\n`;
}
