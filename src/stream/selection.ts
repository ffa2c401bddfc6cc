import { Char } from '../../grammar/characters.js';
import type { Match } from '../query/access.js';
import { PathState } from '../query/matcher.js';
import { type PathLike, parsePath } from '../query/path.js';
import { type ReaderOptions, readerSettings } from '../scan/settings.js';
import { Subtrees } from '../scan/subtrees.js';
import { tokenIsKey, tokenKey, tokenValue } from '../scan/token-value.js';
import { Step, Tokenizer } from '../scan/tokenizer.js';
import { Assembler } from '../text/assembler.js';
import type { Path, Value } from '../text/value.js';

const enum Task {
  None,
  Skipping,
  Reading,
  /** A string of several lines may have lost its closing quote. Then text touches it, and an error comes next. */
  Confirming,
}

/** Finds the matches of a path in a stream, and skips whatever cannot match. */
export class Selection {
  readonly tokenizer: Tokenizer;
  readonly #subtrees: Subtrees;
  readonly #root: PathState;
  /** For each open container, how far the path has matched, and the current key or index. */
  readonly #states: PathState[] = [];
  readonly #path: Path = [];
  /** How far the path has matched at the value that is due. */
  #due: PathState;
  #task = Task.None;
  #unconfirmed: Value | undefined;
  /** Builds a match that may have others inside, as with `..name`. They wait until it is whole, and follow it. */
  readonly #enclosing = new Assembler();
  #waiting: Match[] = [];
  #delivered = 0;

  constructor(path: PathLike, options: ReaderOptions | undefined) {
    this.#root = PathState.start(parsePath(path, 'stream'));
    this.#due = this.#root;
    this.tokenizer = new Tokenizer(readerSettings(options));
    this.#subtrees = new Subtrees(this.tokenizer);
  }

  /** The next match; `null` at the end, and nothing if the intake needs more. */
  next(): Match | null | undefined {
    for (;;) {
      if (this.#waiting.length > 0 && !this.#enclosing.isBuilding) return this.#takeWaiting();
      let value: Value | undefined;
      if (this.#task === Task.Confirming) {
        const byte = this.tokenizer.peekByte();
        if (byte === undefined) return undefined;
        value = byte === Char.Nul || /[\s,\]}]/.test(String.fromCharCode(byte)) ? this.#unconfirmed : undefined;
        this.#unconfirmed = undefined;
      } else if (this.#task === Task.Skipping) {
        if (!this.#subtrees.skip()) return undefined;
      } else if (this.#task === Task.Reading) {
        value = this.#subtrees.read();
        if (value === undefined) return undefined;
      } else {
        const step = this.tokenizer.next();
        if (step <= Step.End) return step === Step.End ? null : undefined;
        value = this.#take(step);
        if (value === undefined) continue;
      }
      this.#task = Task.None;
      if (value === undefined) continue;
      const match = this.#due.isMatch ? { path: this.#path.slice(), value } : undefined;
      if (!this.#enclosing.isBuilding) return match;
      this.#enclosing.add(value);
      if (match) this.#waiting.push(match);
    }
  }

  #takeWaiting(): Match {
    const match = this.#waiting[this.#delivered++];
    if (this.#delivered === this.#waiting.length) {
      this.#waiting = [];
      this.#delivered = 0;
    }
    return match;
  }

  /** Follows one token, and gives its value if that is wanted. */
  #take(step: Step): Value | undefined {
    const path = this.#path;
    const level = path.length - 1;
    if (step === Step.Key) return this.#takeKey(level);
    if (step === Step.EndObject || step === Step.EndArray) {
      this.#states.pop();
      path.pop();
      this.#enclosing.close();
      return undefined;
    }

    const index = level < 0 ? undefined : path[level];
    if (index === undefined) this.#due = this.#root;
    else if (typeof index === 'number') {
      path[level] = index + 1;
      this.#due = this.#states[level].atIndex(index + 1);
    }
    const due = this.#due;
    const isWanted = due.isMatch || this.#enclosing.isBuilding;
    if (step === Step.Value) return isWanted ? this.#takeScalar() : undefined;

    const isArray = step === Step.BeginArray;
    if (!(isArray ? due.entersArrays : due.entersObjects)) this.#task = isWanted ? Task.Reading : Task.Skipping;
    else {
      const value = isWanted ? this.#enclosing.open(isArray) : null;
      if (due.isMatch) this.#waiting.push({ path: path.slice(), value });
      this.#states.push(due);
      path.push(isArray ? -1 : '');
    }
    return undefined;
  }

  #takeScalar(): Value | undefined {
    const { tokenizer } = this;
    const value = tokenValue(tokenizer);
    if (typeof value !== 'string' || tokenizer.lexer.isPlain || tokenizer.depth === 0) return value;
    if (!tokenizer.window.bytes.subarray(tokenizer.start, tokenizer.end).includes(Char.LineFeed)) return value;
    this.#task = Task.Confirming;
    this.#unconfirmed = value;
    return undefined;
  }

  #takeKey(level: number): undefined {
    const { tokenizer } = this;
    const state = this.#states[level];
    let key: string | undefined;
    for (const name of state.names) if (tokenIsKey(tokenizer, name)) key = name;
    this.#due = key === undefined ? state.elsewhere : state.atKey(key);
    if (this.#due.isDead && !this.#enclosing.isBuilding) return;
    key ??= tokenKey(tokenizer);
    this.#path[level] = key;
    this.#enclosing.key = key;
  }
}
