// After a mistake, guesses what was meant: tries small repairs, and keeps the one after which the text reads best.
import { CLOSING_QUOTES, type Lexeme } from '../syntax/lexemes.js';
import { closes, opens, State, Token } from '../syntax/states.js';
import { isBetter, type Reading, type Stack, step, stepAll, type Trials, usualInsertion } from './trials.js';

export interface Repair {
  insert: Token[];
  /** Whether the offending lexeme is dropped, after the insertions. */
  drop: boolean;
  /** How the text reads after it, if other guesses were weighed against it. */
  reading?: Reading;
}

/** Enough to end a member that was never begun, and its object: `key : value } ,`. */
const LONGEST_INSERTION = 5;
/** A guess after which this many tokens read without a slip is no accident. */
const CONVINCING = 3;
/** More than one usual slip and less than two, so that a bracket neither explains one away nor loses to a pair. */
const BRACKET_COST = 1.6;
const LONGEST_QUOTE_SLIP = 1024;
const LONGEST_STRING_LINE = 1 << 15;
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

export function isBracket(token: Token): boolean {
  return opens(token) || closes(token);
}

function restOfLine(trials: Trials, start: number, longest: number): string {
  const line = trials.text.slice(start, start + longest).split(/[\r\n]/, 1)[0];
  trials.spend(line.length);
  return line;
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
      if (!next || (opens(token) && insert.some(isBracket))) continue;
      if (!queue.some((seen) => isSameStack(seen.stack, next))) queue.push({ insert: [...insert, token], stack: next });
    }
  }
}

function isSameStack(one: Stack | undefined, other: Stack | undefined): boolean {
  return one === other || (!!one && !!other && one.state === other.state && isSameStack(one.outer, other.outer));
}

/**
 * A made-up key or value beside a bracket is free: with the marks round it, it only stands in for the tokens that were
 * read as part of the wrong container.
 */
export function hasStandIns(insert: Token[], next: Token): boolean {
  return insert.includes(Token.String) || (insert[0] === Token.Colon && closes(next));
}

function costOf({ insert, drop }: Repair, state: State, token: Token): number {
  const brackets = insert.filter(isBracket).length;
  const marks = insert.length - brackets;
  if (!drop && !hasStandIns(insert, token)) return brackets * BRACKET_COST + marks;
  if (!drop) return (brackets > 0 ? brackets * BRACKET_COST : Math.min(marks, 1.7)) + marks / 100;
  // After a comma, an opening bracket more likely follows an object left open than is one too many.
  if (opens(token) && state === State.ObjectKey) return 1.9;
  if (insert.length === 0) return isBracket(token) ? 1.3 : 1.02;
  return brackets > 0 === isBracket(token) && insert[0] !== Token.String ? 1.25 : 2.1;
}

/** The best way past a lexeme that cannot come where it does. Keys and values are never dropped. */
export function chooseRepair(trials: Trials, stack: Stack, { token, start, end }: Lexeme): Repair {
  const canDrop = token <= Token.Colon || token === Token.Stray;
  const canSearch = trials.canAfford(start);
  const usual = usualInsertion(stack.state, token);
  const afterUsual = usual && stepAll(stack, [...usual, token]);
  if (afterUsual && (!canSearch || (!closes(token) && readsCleanly(trials, end, afterUsual, CONVINCING + 1)))) {
    return { insert: usual, drop: false };
  }
  let best: Repair = { insert: [], drop: true };
  if (canDrop && !canSearch) return best;
  // In `{a: ]` the value may be missing and the bracket wrong too, which is then dealt with in its turn.
  const beforeCloser = usual && !afterUsual && canSearch && stepAll(stack, usual);
  if (beforeCloser) best = { insert: usual, drop: false, reading: trials.read(start, beforeCloser, usual.length) };
  for (const { insert, stack: repaired } of insertions(stack)) {
    for (const drop of canDrop && insert.length <= 1 ? [false, true] : [false]) {
      const next = drop ? repaired : step(repaired, token);
      if (!next) continue;
      if (!canSearch) return { insert, drop };
      const reading = trials.read(end, next, costOf({ insert, drop }, stack.state, token));
      if (!best.reading || isBetter(reading, best.reading)) best = { insert, drop, reading };
    }
  }
  return best;
}

export function readsCleanly(trials: Trials, from: number, stack: Stack, tokens: number): boolean {
  const { slips, isStuck } = trials.read(from, stack, 0, tokens);
  return slips.length === 0 && !isStuck;
}

/** A string that is stretched over `", "` or `": "` has probably swallowed its neighbours, and their slips with them. */
function swallowingCost(typed: string): number {
  const quote = CLOSING_QUOTES.has(typed[0]) ? typed[0] : typed[typed.length - 1];
  const seams = typed.slice(1, -1).match(/(?<!\\)["'][ \t]?[,:\]}]|[,:[{][ \t]?["']/g) ?? [];
  return seams.filter((seam) => seam.includes(quote)).length * 0.9;
}

/**
 * Where a string with a lost or a surplus quote was meant to end: on its first line, before punctuation, after another
 * quote, or at the line's end. `stack` is the situation after the string.
 */
export function chooseStringEnd(trials: Trials, { start, end: lexedEnd }: Lexeme, stack: Stack): number {
  if (!trials.canAfford(start)) return lexedEnd;
  const line = restOfLine(trials, start, LONGEST_STRING_LINE);
  const closers = CLOSING_QUOTES.get(line[0]) ?? '';
  const ends: number[] = [];
  for (const { 0: mark, index } of line.matchAll(/\\.|["'”’,:\]}]| \/\/|\/\*/g)) {
    if (index === 0 || mark[0] === '\\') continue;
    if (closers.includes(mark)) ends.push(start + index + 1);
    else if (start + index < lexedEnd && !/["'”’]/.test(mark)) ends.push(start + index);
  }
  const near = ends.findLastIndex((end) => end <= lexedEnd) + 1;
  const candidates = [...ends.slice(near, near + 8), ...ends.slice(0, near).slice(-8).reverse(), start + line.length];
  if (near > 8) candidates.push(ends[0]);

  // A string that runs to the end of the input is probably cut off. Any other is known not to end where it seems to.
  const isCutOff = lexedEnd === trials.text.length;
  let best = lexedEnd;
  let bestReading = trials.read(lexedEnd, stack, isCutOff ? 0 : 1);
  for (const end of candidates) {
    // Of ends that read equally well the earliest is best, unless a sentence goes on there, as in `"two, too`.
    const cost = (end - start) / LONGEST_STRING_LINE + (/^, \p{L}+[^:\p{L}]/u.test(line.slice(end - start)) ? 1 : 0);
    const reading = trials.read(end, stack, cost + swallowingCost(trials.text.slice(start, end)));
    const isCredible = !isCutOff || !reading.isStuck || reading.cleanTokens >= CONVINCING;
    const spansLines = best === lexedEnd && lexedEnd > start + line.length && reading.cleanTokens > 0;
    if (isCredible && (spansLines || isBetter(reading, bestReading))) [best, bestReading] = [end, reading];
  }
  return best;
}

/**
 * Where a key or a value was meant to end, if the trouble after it is a lost, doubled or unescaped quote: before some
 * punctuation on its line, with an odd number of quotes up to there. `stack` is the situation after it, and `rival`
 * gives the reading to beat.
 */
export function findEndPastQuote(
  trials: Trials,
  start: number,
  stack: Stack,
  rival: () => Reading,
): number | undefined {
  if (!trials.canAfford(start)) return undefined;
  const line = restOfLine(trials, start, LONGEST_QUOTE_SLIP);
  const quote = /["']/.exec(line)?.[0];
  if (!quote) return undefined;
  let best: number | undefined;
  let bestReading: Reading | undefined;
  let quotes = 0;
  let tried = 0;
  for (const { 0: mark, index } of line.matchAll(/\\.|["',:\]}]|$/g)) {
    if (mark === quote) quotes++;
    if (quotes % 2 === 0 || !',:]}'.includes(mark) || line[index - 1] !== quote) continue;
    const reading = trials.read(start + index, stack, 1 + swallowingCost(line.slice(0, index)));
    bestReading ??= rival();
    const isCredible = !reading.isStuck || reading.cleanTokens >= CONVINCING;
    if (isCredible && isBetter(reading, bestReading)) [best, bestReading] = [start + index, reading];
    if (++tried === MOST_QUOTE_TRIALS) break;
  }
  return best;
}

/** Whether the container that opens at `start` reads well as the other kind, as `[a: 1]` and `{1, 2}` do. */
export function readsAsOtherKind(trials: Trials, start: number, outer: Stack): boolean {
  const isArray = trials.text[start] === '[';
  const stack = { state: isArray ? State.ObjectStart : State.ArrayStart, outer };
  if (!trials.canAfford(start) || !readsCleanly(trials, start + 1, stack, CONVINCING)) return false;
  return !trials.read(start + 1, stack, 0).isStuck;
}

/** Whether the text from here reads on in this situation, for more than a token or two. */
export function readsOn(trials: Trials, from: number, stack: Stack): boolean {
  return trials.read(from, stack, 0, CONVINCING).cleanTokens >= CONVINCING;
}
