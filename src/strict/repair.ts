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
const INSERTABLE = [
  Token.Comma,
  Token.Colon,
  Token.String,
  Token.RightBracket,
  Token.RightBrace,
  Token.LeftBracket,
  Token.LeftBrace,
];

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
  let best: Repair = { insert: [], drop: true };
  let bestReach: Reach = { offset: -1, tokens: -Infinity };
  for (const { insert, stack: repaired } of insertions(stack)) {
    const kept = step(repaired, intendedToken(token, repaired.state));
    const dropped = canDrop && insert.length <= 1 ? repaired : undefined;
    for (const candidate of [kept, dropped]) {
      if (!candidate) continue;
      const reach = trial(text, end, candidate);
      const repair = { insert, drop: candidate === dropped };
      if (reach.offset === Infinity) return repair;
      if (reach.tokens >= bestReach.tokens + (insert.length > 1 ? MARGIN : 1)) {
        best = repair;
        bestReach = reach;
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
  const line = text.slice(start, start + HORIZON).split(/[\r\n]/, 1)[0];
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
 * Where unquoted text ends: at a comma, a closing bracket, a comment or the end of its line, and for a key at a colon.
 * So `two words`, a URL and `new Date(1, 2)` are one mistake each.
 */
export function findBareEnd(text: string, from: number, isKey: boolean, spansSpaces: boolean): number {
  let depth = 0;
  let end = from;
  for (let index = from; index < text.length; index++) {
    const character = text[index];
    if (character === '\n' || character === '\r') break;
    if (character === ' ' || character === '\t') {
      if (depth === 0 && (!spansSpaces || /^(?:\/[/*]|[#[{])/.test(text.slice(index + 1, index + 3)))) break;
      continue;
    }
    if (depth === 0 && (',]}'.includes(character) || (isKey && character === ':'))) break;
    if ('([{'.includes(character)) depth++;
    else if (depth > 0 && ')]}'.includes(character)) depth--;
    end = index + 1;
  }
  return end;
}
