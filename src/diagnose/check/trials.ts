// Reads ahead under a guess, to see how well the text bears it out. Real texts have several slips close together, so a
// trial passes over the usual ones and counts them.
import { intendedToken, isWord, type Lexeme, scanLexeme } from '../../syntax/lexemes.js';
import { isBlank, lookAlikeToken } from '../../syntax/look-alikes.js';
import {
  closes,
  expectsColon,
  expectsComma,
  expectsKey,
  expectsValue,
  inArray,
  inBrackets,
  opens,
  State,
  stateInside,
  Token,
  transition,
} from '../../syntax/states.js';

/** A state with the states to return to. Immutable, so that trials can branch from it. */
export interface Stack {
  readonly state: State;
  readonly outer: Stack | undefined;
}

/** How the text reads after a guess. */
export interface Reading {
  /** How unlikely the guess itself is. One usual slip costs 1. */
  cost: number;
  /** The offsets of the slips that were passed over. */
  slips: number[];
  /** The tokens before the first of them. */
  cleanTokens: number;
  /** Where the trial ended; `Infinity` if nothing stopped it. */
  stop: number;
  /** It ended at something that no usual slip explains. */
  isStuck: boolean;
  /** Its first slip is the bracket that closes the container in which it began. */
  closesFirst: boolean;
}

/** How far a trial reads. */
const HORIZON = 1 << 15;
const MOST_SLIPS = 6;
const STUCK_COST = 2.5;
/** Guessing may read this many characters, and so many more for each of the text. That keeps any diagnosis linear. */
const ALLOWANCE = 1 << 21;
const ALLOWANCE_PER_CHARACTER = 8;
/** What starting a trial takes, in characters. */
const TRIAL_EFFORT = 32;

export function step(stack: Stack, token: Token): Stack | undefined {
  const state = transition(stack.state, intendedToken(token, stack.state));
  if (state === State.Refused) return undefined;
  if (state === State.Closed) return stack.outer;
  const next = { state, outer: stack.outer };
  return opens(token) ? { state: stateInside(token), outer: next } : next;
}

/** What is usually left out where this token does not fit: a comma, a colon, a value, or both of those. */
export function usualInsertion(state: State, token: Token): Token[] | undefined {
  if (token === Token.Comma || closes(token)) {
    if (expectsColon(state)) return [Token.Colon, Token.String];
    return state === State.ObjectValue || state === State.FragmentValue ? [Token.String] : undefined;
  }
  if (token === Token.Colon || token === Token.Stray || token === Token.End) return undefined;
  return expectsComma(state) ? [Token.Comma] : expectsColon(state) ? [Token.Colon] : undefined;
}

export function stepAll(initial: Stack, tokens: Token[]): Stack | undefined {
  let stack: Stack | undefined = initial;
  for (const token of tokens) stack &&= step(stack, token);
  return stack;
}

/** The punctuation that a stray character stands for here, or `Token.Stray`. */
export function strayMeaning(character: string, state: State): Token {
  if (character === ';' || character === '；') return expectsComma(state) ? Token.Comma : Token.Stray;
  if (character === '=') return expectsColon(state) ? Token.Colon : Token.Stray;
  return lookAlikeToken(character);
}

/** Whether one reading explains the text better than another, as far as both of them go. */
export function isBetter(one: Reading, other: Reading): boolean {
  const until = Math.min(one.stop, other.stop);
  const total = ({ cost, slips, stop, isStuck }: Reading): number =>
    cost + slips.filter((offset) => offset <= until).length + (isStuck && stop === until ? STUCK_COST : 0);
  return total(one) < total(other);
}

export class Trials {
  #effort = 0;

  constructor(private readonly source: { readonly text: string }) {}

  get text(): string {
    return this.source.text;
  }

  /** Once the effort is spent, recovery takes the first guess that fits. */
  canAfford(position: number): boolean {
    return this.#effort < ALLOWANCE + position * ALLOWANCE_PER_CHARACTER;
  }

  spend(characters: number): void {
    this.#effort += characters;
  }

  read(from: number, initial: Stack, cost: number, mostTokens = Infinity): Reading {
    const window = this.text.slice(from, from + HORIZON);
    const isClipped = from + HORIZON < this.text.length;
    const reading: Reading = { cost, slips: [], cleanTokens: 0, stop: Infinity, isStuck: false, closesFirst: false };
    let stack = initial;
    let previous: Lexeme | undefined;
    let lexeme = scanLexeme(window, 0);
    for (let tokens = 0; tokens < mostTokens; lexeme = scanLexeme(window, lexeme.end)) {
      if (isClipped && lexeme.end === window.length) break;
      if (lexeme.token === Token.Comment || isBlank(window, lexeme)) continue;
      const token = tokenInTrial(window, lexeme, stack.state);
      let next = step(stack, token);
      if (!next && !isBrokenString(previous, lexeme)) {
        next = stepPastSlip(stack, token);
        for (let count = next ? slipsAt(stack.state, token) : 0; count > 0; count--)
          reading.slips.push(from + lexeme.start);
      }
      if (!next || reading.slips.length >= MOST_SLIPS) {
        reading.stop = from + lexeme.start;
        reading.isStuck = !next;
        break;
      }
      if (token === Token.End) break;
      if (reading.slips.length === 0) reading.cleanTokens++;
      reading.closesFirst ||= next === initial.outer && reading.slips[0] === from + lexeme.start;
      stack = next;
      previous = lexeme;
      tokens++;
    }
    this.spend(TRIAL_EFFORT + lexeme.end);
    return reading;
  }
}

function tokenInTrial(window: string, { token, start, end }: Lexeme, state: State): Token {
  if (token === Token.BadString && end === window.length) return Token.Stray;
  if (token !== Token.Stray) return token;
  if (window[start] === '(' && expectsValue(state)) return Token.LeftBracket;
  return window[start] === ')' && inArray(state) ? Token.RightBracket : strayMeaning(window[start], state);
}

/** After a lost quote, strings and the text between them change places, and nothing further on is evidence. */
function isBrokenString(previous: Lexeme | undefined, lexeme: Lexeme): boolean {
  return previous?.token === Token.String && previous.end === lexeme.start && isWord(lexeme.token);
}

/** `{a: 1,]` has two at one token: the comma, and the kind of bracket. */
function slipsAt(state: State, token: Token): number {
  const isWrongKind = closes(token) && inArray(state) !== (token === Token.RightBracket);
  return isWrongKind && !expectsComma(state) && state !== State.ArrayStart && state !== State.ObjectStart ? 2 : 1;
}

function stepPastSlip(stack: Stack, token: Token): Stack | undefined {
  const { state, outer } = stack;
  if (token === Token.Comma && (expectsKey(state) || state === State.ArrayStart || state === State.ArrayValue)) {
    return stack;
  }
  if (closes(token) && inBrackets(state)) return outer;
  if (state === State.FragmentKey && token === Token.End) return stack;
  const insertion = usualInsertion(state, token);
  return insertion && stepAll(stack, [...insertion, token]);
}
