// After a mistake, guesses what was meant: tries small repairs, and keeps the one after which the text reads best.
import { CLOSING_QUOTES, type Lexeme } from '../../syntax/lexemes.js';
import { closes, isPunctuation, opens, State, Token } from '../../syntax/states.js';
import { isBetter, type Reading, type Stack, step, stepAll, type Trials, usualInsertion } from '../check/trials.js';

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
/** How unlikely each guess is, where one usual slip costs 1. Each has an input that it decides. */
const enum Cost {
  /** A comma or a colon is missing: `[1 2]`. */
  AddMark = 1,
  /** Less than two slips, so that `{a: [1, b: 2}` has lost one bracket, and more than one, so that `[[1] 2]` has not. */
  AddBracket = 1.6,
  /** A member is made up, as in `{a: 1, : 2}`. With all its marks it is one mistake, which a lost bracket just beats. */
  MostForMember = 1.7,
  /** Of two guesses that make up a member, the shorter wins. */
  EachStandIn = 0.01,
  /** Just more than `AddMark`, so that `{a: , b: 1}` lacks a value and has no comma too many. */
  DropMark = 1.02,
  /** `[[1]], 2]` */
  DropBracket = 1.3,
  /** In `[{a: 1 {a: 2}]` the first object was left open. Dropping the second brace would merge two records. */
  DropOpenerInObject = 1.9,
  /** A bracket for a bracket, or a mark for a mark: `[1}` and `{a, 1}`. */
  ReplaceByLike = 1.25,
  /** More than two slips: `{a: 1] b: 2}`. */
  ReplaceByUnlike = 2.1,
  /** A string ends elsewhere than at its next quote: `["a, "b"]`. */
  MoveStringEnd = AddMark,
  /** A string that ends at the comma of `"two, too` cuts a sentence in half. */
  SplitSentence = AddMark,
  /** For each `", "` or `": "` inside a string, where it has probably swallowed a neighbour. */
  SwallowSeam = 0.9,
}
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
 * Whether the insertion makes up a key or a value. Beside a bracket that costs nothing, as the text gains only the bracket:
 * in `{"a": [1, "b": 2}` the made-up key stands in for `"b"`, which has been read as an element.
 */
export function hasStandIns(insert: Token[], next: Token): boolean {
  return insert.includes(Token.String) || (insert[0] === Token.Colon && closes(next));
}

function costOfInserting(insert: Token[], token: Token): number {
  const brackets = insert.filter(isBracket).length;
  const marks = insert.length - brackets;
  if (!hasStandIns(insert, token)) return brackets * Cost.AddBracket + marks * Cost.AddMark;
  const cost = brackets > 0 ? brackets * Cost.AddBracket : Math.min(marks * Cost.AddMark, Cost.MostForMember);
  return cost + marks * Cost.EachStandIn;
}

function costOfDropping(token: Token, state: State, replacement: Token | undefined): number {
  if (opens(token) && (state === State.ObjectKey || state === State.ObjectComma)) {
    return Cost.DropOpenerInObject + (replacement === undefined ? 0 : Cost.AddMark);
  }
  if (replacement === undefined) return isBracket(token) ? Cost.DropBracket : Cost.DropMark;
  const isAlike = isBracket(replacement) === isBracket(token) && replacement !== Token.String;
  return isAlike ? Cost.ReplaceByLike : Cost.ReplaceByUnlike;
}

/** The best way past a lexeme that cannot come where it does. Keys and values are never dropped. */
export function chooseRepair(trials: Trials, stack: Stack, { token, start, end }: Lexeme): Repair {
  const canDrop = isPunctuation(token) || token === Token.Stray;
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
      const cost = drop ? costOfDropping(token, stack.state, insert[0]) : costOfInserting(insert, token);
      const reading = trials.read(end, next, cost);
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
  return seams.filter((seam) => seam.includes(quote)).length * Cost.SwallowSeam;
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
  let bestReading = trials.read(lexedEnd, stack, isCutOff ? 0 : Cost.MoveStringEnd);
  for (const end of candidates) {
    // Of ends that read equally well the earliest is best, unless a sentence goes on there, as in `"two, too`.
    const splitsSentence = /^, \p{L}+[^:\p{L}]/u.test(line.slice(end - start));
    const cost = (end - start) / LONGEST_STRING_LINE + (splitsSentence ? Cost.SplitSentence : 0);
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
    const reading = trials.read(start + index, stack, Cost.MoveStringEnd + swallowingCost(line.slice(0, index)));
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
  const { isStuck, closesFirst } = trials.read(start + 1, stack, 0);
  return closesFirst || !isStuck;
}

/** Whether the text from here reads on in this situation, for more than a token or two. */
export function readsOn(trials: Trials, from: number, stack: Stack): boolean {
  return trials.read(from, stack, 0, CONVINCING).cleanTokens >= CONVINCING;
}
