import { Char } from '../../grammar/characters.js';
import { scalarEnd } from '../bytes/first-bytes.js';
import type { Kernel } from '../bytes/kernel.js';
import { keyAt, parseBytes } from '../bytes/token-value.js';
import type { TokenizerState } from '../bytes/tokenizer-state.js';
import { decodeUtf8 } from '../bytes/utf8.js';
import type { ValueBytes } from '../bytes/value-index.js';
import { Address, EventWord, Form, Register } from '../kernel/layout.js';
import { parseGenerated, parseText } from '../parse/parse-trusted.js';
import type { Match } from '../query/access.js';
import type { PathState } from '../query/matcher.js';
import type { Place } from '../text/places.js';
import { detach } from '../text/strings.js';
import { type Members, type Path, setMember, type Value } from '../text/value.js';
import type { BufferedMatcher } from './buffered-matcher.js';
import { type KernelPath, Meaning, type NodeInfo } from './kernel-path.js';
import type { LastElements } from './last-elements.js';
import type { MatchSlot } from './match-slot.js';

/** Where the events lead. */
export interface Outlets {
  slot: MatchSlot;
  matcher: BufferedMatcher;
  lastElements: LastElements;
  root: PathState;
  /** The place of an index in the buffer, if matches need their places. */
  placeAt: ((index: number) => Place) | undefined;
}

/**
 * JSON.parse enters each short string in the engine's table of names, which costs more than reading it. So the generated
 * rules build a batch with fewer bytes than this for each word of its events: about 32 for a value.
 */
const SHORT_VALUE_PER_WORD = 4;

/** The events of one run of the kernel, copied out of its memory. The buffer must stay as it is until all are taken. */
export class KernelMatches {
  #events = new Int32Array(0);
  #end = 0;
  /** The index of the next event, and of the next built value. */
  #next = 0;
  #values: Value[] = [];
  #nextValue = 0;
  /** The short strings, and the index of the next. */
  #strings = '';
  #nextString = 0;
  /** The lines that the kernel has printed, how far they have been given, and how many are still to be counted. */
  #lines: Uint8Array = new Uint8Array(0);
  #linesGiven = 0;
  #lineCount = 0;
  #shift = 0;
  /** The path of the container whose items these are. */
  #base: Path = [];
  /** -1 for records, as the place of one in its sequence is no part of a path. */
  #baseLength = 0;

  constructor(
    private readonly kernelPath: KernelPath,
    private readonly tokenizer: TokenizerState,
    private readonly outlets: Outlets,
  ) {}

  get isEmpty(): boolean {
    return !this.#hasEvents() && this.#linesGiven === this.#lines.length && this.#lineCount === 0;
  }

  #hasEvents(): boolean {
    return this.#next < this.#end;
  }

  load({ words, memory, shift }: Kernel, base: Path | undefined): void {
    const events = words.subarray(Address.Events / 4, words[Register.EventsEnd] / 4);
    if (events.length > this.#events.length) this.#events = new Int32Array(events.length * 2);
    this.#events.set(events);
    this.#end = events.length;
    this.#next = 0;
    this.#shift = shift;
    this.#base = base ?? this.#base;
    this.#baseLength = base ? base.length : -1;
    this.#nextValue = 0;
    // Lines with no event among them are taken at once, before the kernel can be used again.
    const lines = memory.subarray(Address.Lines, words[Register.LinesEnd]);
    this.#lines = events.length > 0 && lines.length > 0 ? lines.slice() : lines;
    this.#linesGiven = 0;
    this.#lineCount = words[Register.LineCount];
    const stringsEnd = words[Register.StringsEnd];
    this.#strings = stringsEnd > Address.Strings ? decodeUtf8(memory, Address.Strings, stringsEnd, false) : '';
    this.#nextString = 0;
    const end = words[Register.BatchEnd];
    if (end === Address.Batch) return;
    // One call of the parser builds all the values, as an array.
    memory[Address.Batch - 1] = Char.LeftBracket;
    memory[end - 1] = Char.RightBracket;
    const hasShortValues = end - Address.Batch < events.length * SHORT_VALUE_PER_WORD;
    const parse = hasShortValues ? parseGenerated : parseText;
    this.#values = parseBytes(memory, Address.Batch - 1, end, this.tokenizer, parse) as Value[];
  }

  /** Takes the next event if it is a match whose value is built. */
  takeBuilt(): Match | undefined {
    if (!this.#hasEvents()) return undefined;
    const events = this.#events;
    const event = this.#next;
    const { meaning, isBuilt } = this.kernelPath.infoOf(events[event + EventWord.Node]);
    if (meaning !== Meaning.Match || !isBuilt || events[event + EventWord.HoldsMore] !== 0) return undefined;
    this.#next += EventWord.Count + events[event + EventWord.Levels];
    return { path: this.#path(event), value: this.#takeValue(event) };
  }

  /** Takes one event, and says whether that filled the slot. Otherwise it may have gone to another outlet. */
  next(): boolean {
    if (this.#giveLines()) return true;
    const events = this.#events;
    const event = this.#next;
    this.#next += EventWord.Count + events[event + EventWord.Levels];
    const info = this.kernelPath.infoOf(events[event + EventWord.Node]);
    const { slot, matcher, placeAt } = this.outlets;
    if (info.meaning === Meaning.Candidate) this.#judge(event, info);
    else if (info.meaning === Meaning.Capture || events[event + EventWord.HoldsMore] !== 0) {
      matcher.begin(this.#span(event), info.state as PathState, this.#path(event));
    } else if (info.isBuilt) {
      slot.place = placeAt?.(events[event + EventWord.Start] - this.#shift);
      slot.path = this.#path(event);
      slot.value = this.#takeValue(event);
      return true;
    } else {
      slot.setSpan(this.#span(event), events[event + EventWord.IsCompactJson] === 1);
      return true;
    }
    return false;
  }

  #takeValue(event: number): Value {
    const form = this.#events[event + EventWord.Form];
    const number = this.#events[event + EventWord.Number];
    if (form === Form.InBatch) return this.#values[this.#nextValue++];
    if (form === Form.Integer) return this.tokenizer.settings.integers === 'bigint' ? BigInt(number) : number;
    const start = this.#nextString;
    this.#nextString += number;
    return detach(this.#strings.slice(start + 1, start + number - 1));
  }

  /** Gives the printed lines that come before the next event, and says whether there were any. */
  #giveLines(): boolean {
    const start = this.#linesGiven;
    const end = this.#hasEvents() ? this.#events[this.#next + EventWord.LinesEnd] - Address.Lines : this.#lines.length;
    if (end === start && this.#lineCount === 0) return false;
    const { slot } = this.outlets;
    slot.setSpan({ bytes: this.#lines, start, end, isFragment: false });
    slot.printedCount = this.#lineCount;
    this.#linesGiven = end;
    this.#lineCount = 0;
    return true;
  }

  #judge(event: number, { state: parent, judge, isBuilt }: NodeInfo): void {
    const { matcher, lastElements, root } = this.outlets;
    const value = isBuilt ? this.#takeValue(event) : judge ? this.#takeMembers(event) : null;
    let state: PathState | undefined = root;
    if (parent) {
      const step = this.#step(event, this.#events[event + EventWord.Levels] - 1);
      if (typeof step === 'number' && parent.fromEnd > 0) {
        lastElements.add(this.#span(event), parent, this.#path(event));
        return;
      }
      state = typeof step === 'number' ? parent.atIndex(step) : parent.atKey(step);
    }
    if (judge) state = judge.judge(state, value);
    if (state && !state.isDead) matcher.begin(this.#span(event), state, this.#path(event));
  }

  /** Builds a candidate with only the members that its filter reads, from the events that follow its own. */
  #takeMembers(candidate: number): Value {
    const events = this.#events;
    const holders: Members[] = [{}];
    while (this.#hasEvents()) {
      const event = this.#next;
      const { meaning, isBuilt } = this.kernelPath.infoOf(events[event + EventWord.Node]);
      if (meaning !== Meaning.Member) break;
      const levels = events[event + EventWord.Levels];
      const depth = levels - events[candidate + EventWord.Levels];
      this.#next += EventWord.Count + levels;
      if (!isBuilt) holders[depth] = {};
      const value = isBuilt ? this.#takeValue(event) : holders[depth];
      setMember(holders[depth - 1], this.#step(event, levels - 1) as string, value);
    }
    return holders[0];
  }

  #span(event: number): ValueBytes {
    const start = this.#events[event + EventWord.Start] - this.#shift;
    const end = this.#events[event + EventWord.End] - this.#shift;
    return { bytes: this.tokenizer.buffer.bytes, start, end, isFragment: false, place: this.outlets.placeAt?.(start) };
  }

  #path(event: number): Path {
    const length = this.#baseLength + this.#events[event + EventWord.Levels];
    // Most paths are this short, and V8 makes a literal faster than it fills an array.
    if (length === 1) return [this.#pathStep(event, 0)];
    if (length === 2) return [this.#pathStep(event, 0), this.#pathStep(event, 1)];
    const path: Path = new Array(length);
    for (let index = 0; index < length; index++) path[index] = this.#pathStep(event, index);
    return path;
  }

  #pathStep(event: number, index: number): string | number {
    return index < this.#baseLength ? this.#base[index] : this.#step(event, index - this.#baseLength);
  }

  #step(event: number, level: number): string | number {
    const step = this.#events[event + EventWord.Count + level];
    if (step >= 0) return step;
    return -step < Address.Input ? this.kernelPath.names[-1 - step] : this.#keyAt(-step - this.#shift);
  }

  #keyAt(start: number): string {
    const { bytes, end } = this.tokenizer.buffer;
    return keyAt(bytes, start, scalarEnd(bytes, start, end), this.tokenizer);
  }
}
