// After a mistake, guesses what was meant: tries small repairs, and keeps the one after which most of the text reads.
import { intendedToken, scanLexeme } from '../syntax/lexemes.js';
import { closes, opens, State, stateInside, Token, transition } from '../syntax/states.js';

/** A state with the states to return to. Immutable, so that trials can branch from it. */
export interface Stack {
  readonly state: State;
  readonly outer: Stack | undefined;
}

export interface Repair {
  insert: Token[];
  /** Whether the offending lexeme is dropped, after the insertions. */
  drop: boolean;
  /** Where the text stops reading after it; `Infinity` if it does not. */
  reach: number;
}

interface Reach {
  /** Where the trial failed; `Infinity` if it did not. */
  offset: number;
  tokens: number;
}

/** How far a trial reads, so that each mistake costs bounded time. */
const HORIZON = 1 << 15;
/** Enough to end a member that was never begun, and its object: `key : value } ,`. */
const LONGEST_INSERTION = 5;
/** A long repair can explain away the next real mistake, so it must read this many tokens further to win. */
const MARGIN = 3;
const LONGEST_QUOTE_SLIP = 1024;
const MOST_QUOTE_TRIALS = 3;
const INSERTABLE = [
  Token.Comma,
  Token.Colon,
  Token.String,
  Token.RightBracket,
  Token.RightBrace,
  Token.LeftBracket,
  Token.LeftBrace,
];

function restOfLine(text: string, start: number, longest: number): string {
  return text.slice(start, start + longest).split(/[\r\n]/, 1)[0];
}

function step(stack: Stack, token: Token): Stack | undefined {
  const state = transition(stack.state, token);
  if (state === State.Refused) return undefined;
  if (state === State.Closed) return stack.outer;
  const next = { state, outer: stack.outer };
  return opens(token) ? { state: stateInside(token), outer: next } : next;
}

function trial(text: string, from: number, initial: Stack): Reach {
  const window = text.slice(from, from + HORIZON);
  const isClipped = from + HORIZON < text.length;
  let stack = initial;
  let tokens = 0;
  for (let lexeme = scanLexeme(window, 0); ; lexeme = scanLexeme(window, lexeme.end)) {
    if (isClipped && lexeme.end === window.length) return { offset: Infinity, tokens };
    if (lexeme.token === Token.Comment) continue;
    const isUnclosed = lexeme.token === Token.BadString && lexeme.end === window.length;
    const next = isUnclosed ? undefined : step(stack, intendedToken(lexeme.token, stack.state));
    if (!next) return { offset: from + lexeme.start, tokens };
    if (lexeme.token === Token.End) return { offset: Infinity, tokens };
    stack = next;
    tokens++;
  }
}

/** Each distinct situation that inserting tokens leads to, shortest insertion first. */
function* insertions(initial: Stack): Generator<{ insert: Token[]; stack: Stack }> {
  const queue = [{ insert: [] as Token[], stack: initial }];
  for (const { insert, stack } of queue) {
    yield { insert, stack };
    if (insert.length === LONGEST_INSERTION) continue;
    for (const token of INSERTABLE) {
      const next = step(stack, token);
      // One guessed bracket is plenty.
      if (!next || (opens(token) && insert.some((earlier) => opens(earlier) || closes(earlier)))) continue;
      if (!queue.some((seen) => isSameStack(seen.stack, next))) queue.push({ insert: [...insert, token], stack: next });
    }
  }
}

function isSameStack(one: Stack | undefined, other: Stack | undefined): boolean {
  return one === other || (!!one && !!other && one.state === other.state && isSameStack(one.outer, other.outer));
}

/** The best way past a lexeme that cannot come where it does. Keys and values are never dropped. */
export function chooseRepair(text: string, stack: Stack, token: Token, end: number): Repair {
  const canDrop = token <= Token.Colon || token === Token.Stray;
  let best: Repair = { insert: [], drop: true, reach: -1 };
  let bestTokens = -Infinity;
  for (const { insert, stack: repaired } of insertions(stack)) {
    const kept = step(repaired, intendedToken(token, repaired.state));
    const dropped = canDrop && insert.length <= 1 ? repaired : undefined;
    for (const candidate of [kept, dropped]) {
      if (!candidate) continue;
      const reach = trial(text, end, candidate);
      const repair = { insert, drop: candidate === dropped, reach: reach.offset };
      // After a comma, an opening bracket more likely follows an object left open than is one too many.
      const isLastResort = repair.drop && opens(token) && stack.state === State.ObjectKey;
      if (reach.offset === Infinity && !isLastResort) return repair;
      if (reach.tokens >= bestTokens + (insert.length > 1 ? MARGIN : 1)) {
        best = repair;
        bestTokens = reach.tokens;
      }
    }
  }
  return best;
}

/**
 * Where a string with a lost or a surplus quote was meant to end: on its first line, before punctuation, after another
 * quote, or at the line's end. `stack` is the situation after the string.
 */
export function chooseStringEnd(text: string, start: number, lexedEnd: number, stack: Stack): number {
  const line = restOfLine(text, start, HORIZON);
  const ends: number[] = [];
  for (const { 0: mark, index } of line.matchAll(/["',:\]}]/g)) {
    if (index === 0) continue;
    if (mark === line[0]) ends.push(start + index + 1);
    else if (start + index < lexedEnd) ends.push(start + index);
  }
  const near = ends.findLastIndex((end) => end <= lexedEnd) + 1;
  const candidates = [...ends.slice(near, near + 8), start + line.length, ...ends.slice(0, near).slice(-8).reverse()];
  if (near > 8) candidates.push(ends[0]);

  let best = lexedEnd;
  let bestOffset = lexedEnd === text.length ? -1 : lexedEnd;
  for (const end of candidates) {
    const reach = trial(text, end, stack);
    if (reach.offset === Infinity) return end;
    if (reach.offset > bestOffset && reach.tokens >= (lexedEnd === text.length ? MARGIN : 1)) {
      best = end;
      bestOffset = reach.offset;
    }
  }
  return best;
}

/**
 * Where a key or a value was meant to end, if the trouble after it is a lost, doubled or unescaped quote: before some
 * punctuation on its line, with an odd number of quotes up to there. `stack` is the situation after it.
 */
export function findEndPastQuote(text: string, start: number, stack: Stack, toBeat: number): number | undefined {
  const line = restOfLine(text, start, LONGEST_QUOTE_SLIP);
  const quote = /["']/.exec(line)?.[0];
  let best: number | undefined;
  let bestOffset = toBeat;
  let quotes = 0;
  let trials = 0;
  for (const { 0: mark, index } of line.matchAll(/\\.|["',:\]}]|$/g)) {
    if (mark === quote) quotes++;
    if (quotes % 2 === 0 || !',:]}'.includes(mark) || line[index - 1] !== quote) continue;
    const { offset, tokens } = trial(text, start + index, stack);
    if (offset === Infinity) return start + index;
    if (offset > bestOffset && tokens >= MARGIN) [best, bestOffset] = [start + index, offset];
    if (++trials === MOST_QUOTE_TRIALS) break;
  }
  return best;
}

/** Whether the container that opens at `start` reads well as the other kind, as `[a: 1]` and `{1, 2}` do. */
export function readsAsOtherKind(text: string, start: number, outer: Stack): boolean {
  const isArray = text[start] === '[';
  const { offset, tokens } = trial(text, start + 1, { state: isArray ? State.ObjectStart : State.ArrayStart, outer });
  return offset === Infinity || (tokens >= MARGIN && text[offset] === (isArray ? ']' : '}'));
}

/** Whether the text from here reads on in this situation, for more than a few tokens. */
export function readsOn(text: string, from: number, stack: Stack): boolean {
  return trial(text, from, stack).tokens >= MARGIN;
}
