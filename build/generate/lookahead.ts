import {
  Alternation,
  Alternative,
  type IProduction,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
  Terminal,
  type TokenType,
} from 'chevrotain';
import { Char } from '../../grammar/characters.js';

/** The one shape that options and all four repetitions share. */
export interface Loop {
  body: IProduction[];
  isOptional: boolean;
  repeats: boolean;
  separator?: TokenType;
}

export function asLoop(production: IProduction): Loop | undefined {
  if (production instanceof Option) return { body: production.definition, isOptional: true, repeats: false };
  if (production instanceof Repetition || production instanceof RepetitionMandatory) {
    return { body: production.definition, isOptional: production instanceof Repetition, repeats: true };
  }
  if (production instanceof RepetitionWithSeparator || production instanceof RepetitionMandatoryWithSeparator) {
    const isOptional = production instanceof RepetitionWithSeparator;
    return { body: production.definition, isOptional, repeats: true, separator: production.separator };
  }
  return undefined;
}

/** Chevrotain's declarations do not say that these are alternatives. */
export function alternativesOf({ definition }: Alternation): Alternative[] {
  return definition as Alternative[];
}

/** Every way that a sequence can begin, up to `count` tokens. A shorter one is the whole sequence. */
export function beginnings(sequence: IProduction[], count: number): TokenType[][] {
  if (count === 0 || sequence.length === 0) return [[]];
  const [head, ...rest] = sequence;
  if (head instanceof Terminal) return beginnings(rest, count - 1).map((tail) => [head.terminalType, ...tail]);
  return expansions(head).flatMap((expansion) => beginnings([...expansion, ...rest], count));
}

function expansions(production: IProduction): IProduction[][] {
  if (production instanceof NonTerminal) return [production.referencedRule.definition];
  if (production instanceof Alternative) return [production.definition];
  if (production instanceof Alternation) return alternativesOf(production).map(({ definition }) => definition);
  const loop = asLoop(production);
  if (!loop) throw new Error(`Cannot generate from a ${production.constructor.name}`);
  const separator = loop.separator ? [new Terminal({ terminalType: loop.separator })] : [];
  // Two rounds show all that two tokens can.
  const twice = loop.repeats ? [[...loop.body, ...separator, ...loop.body]] : [];
  return [...(loop.isOptional ? [[]] : []), loop.body, ...twice];
}

/** The characters that a token can start with. `Char.FirstNonAscii` stands for all beyond ASCII. */
export function firstCharacters(token: TokenType): number[] {
  const hints = typeof token.PATTERN === 'string' ? [token.PATTERN] : token.START_CHARS_HINT;
  if (!hints) throw new Error(`Cannot generate from the token ${token.name}: it needs fixed text or start_chars_hint`);
  const codes = hints.map((hint) => (typeof hint === 'string' ? hint.charCodeAt(0) : hint));
  return [...new Set(codes.map((code) => Math.min(code, Char.FirstNonAscii)))];
}

/** The first characters of the tokens at one position of these beginnings. */
export function charactersAt(starts: TokenType[][], position: number): number[] {
  const codes = starts.flatMap((start) => (position < start.length ? firstCharacters(start[position]) : []));
  return [...new Set(codes)].sort((a, b) => a - b);
}
