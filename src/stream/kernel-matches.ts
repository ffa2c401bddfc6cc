import { Char } from '../../grammar/characters.js';
import { scalarEnd } from '../bytes/first-bytes.js';
import type { Kernel } from '../bytes/kernel.js';
import type { Span } from '../bytes/outline.js';
import { keyAt, parseBytes } from '../bytes/token-value.js';
import type { TokenizerState } from '../bytes/tokenizer-state.js';
import { Address, EventWord, Register } from '../kernel/layout.js';
import { parseGenerated, parseText } from '../parse/parse-trusted.js';
import type { Match } from '../query/access.js';
import type { PathState } from '../query/matcher.js';
import { type Members, type Path, setMember, type Value } from '../text/value.js';
import type { BufferedMatcher } from './buffered-matcher.js';
import { type KernelPath, Meaning, type Stop } from './kernel-path.js';
import type { LastElements } from './last-elements.js';
import type { MatchSlot } from './match-slot.js';

/** Where a batch sends what it finds. */
interface Outlets {
  found: MatchSlot;
  walk: BufferedMatcher;
  tail: LastElements;
  root: PathState;
}

/**
 * JSON.parse enters each short string in the engine's table of names, which costs more than reading it. So the generated
 * rules build a batch with fewer bytes than this for each word of its events: about 32 for a value.
 */
const SHORT_VALUE_PER_WORD = 4;

/** The events of one run of the kernel, copied out of its memory. The window must stay as it is until all are taken. */
export class KernelMatches {
  #events = new Int32Array(0);
  #end = 0;
  /** The index of the next event, and of the next built value. */
  #next = 0;
  #values: Value[] = [];
  #nextValue = 0;
  #shift = 0;
  /** The path of the container whose items these are; nothing for records. */
  #base: Path | undefined;

  constructor(
    private readonly route: KernelPath,
    private readonly reading: TokenizerState,
    private readonly outlets: Outlets,
  ) {}

  get isEmpty(): boolean {
    return this.#next === this.#end;
  }

  load({ words, memory, shift }: Kernel, base: Path | undefined): void {
    const events = words.subarray(Address.Events / 4, words[Register.EventsEnd] / 4);
    if (events.length > this.#events.length) this.#events = new Int32Array(events.length * 2);
    this.#events.set(events);
    this.#end = events.length;
    this.#next = 0;
    this.#shift = shift;
    this.#base = base;
    this.#nextValue = 0;
    const end = words[Register.BatchEnd];
    if (end === Address.Batch) return;
    // One call of the parser builds all the values, as an array.
    memory[Address.Batch - 1] = Char.LeftBracket;
    memory[end - 1] = Char.RightBracket;
    const hasShortValues = end - Address.Batch < events.length * SHORT_VALUE_PER_WORD;
    const parse = hasShortValues ? parseGenerated : parseText;
    this.#values = parseBytes(memory, Address.Batch - 1, end, this.reading, parse) as Value[];
  }

  /** Takes the next event if it is a match whose value is built. */
  takeBuilt(): Match | undefined {
    if (this.isEmpty) return undefined;
    const events = this.#events;
    const event = this.#next;
    const { meaning, isBuilt } = this.route.stopAt(events[event + EventWord.Node]);
    if (meaning !== Meaning.Match || !isBuilt || events[event + EventWord.HoldsMore] !== 0) return undefined;
    this.#next += EventWord.Count + events[event + EventWord.Levels];
    return { path: this.#path(event), value: this.#values[this.#nextValue++] };
  }

  /** Takes one event, and says whether it was a match. Otherwise it may have begun a walk or added to the tail. */
  next(): boolean {
    const events = this.#events;
    const event = this.#next;
    this.#next += EventWord.Count + events[event + EventWord.Levels];
    const stop = this.route.stopAt(events[event + EventWord.Node]);
    const { found, walk } = this.outlets;
    if (stop.meaning === Meaning.Candidate) this.#judge(event, stop);
    else if (stop.meaning === Meaning.Capture || events[event + EventWord.HoldsMore] !== 0) {
      walk.begin(this.#span(event), stop.state as PathState, this.#path(event));
    } else if (stop.isBuilt) {
      found.path = this.#path(event);
      found.value = this.#values[this.#nextValue++];
      return true;
    } else {
      found.setSpan(this.#span(event), events[event + EventWord.IsCompactJson] === 1);
      return true;
    }
    return false;
  }

  #judge(event: number, { state: parent, judge, isBuilt }: Stop): void {
    const { walk, tail, root } = this.outlets;
    const value = isBuilt ? this.#values[this.#nextValue++] : judge ? this.#takeMembers(event) : null;
    let state: PathState | undefined = root;
    if (parent) {
      const step = this.#step(event, this.#events[event + EventWord.Levels] - 1);
      if (typeof step === 'number' && parent.fromEnd > 0) {
        tail.add(this.#span(event), parent, this.#path(event));
        return;
      }
      state = typeof step === 'number' ? parent.atIndex(step) : parent.atKey(step);
    }
    if (judge) state = judge.judge(state, value);
    if (state && !state.isDead) walk.begin(this.#span(event), state, this.#path(event));
  }

  /** Builds a candidate with only the members that its filter reads, from the events that follow its own. */
  #takeMembers(candidate: number): Value {
    const events = this.#events;
    const holders: Members[] = [{}];
    while (!this.isEmpty) {
      const event = this.#next;
      const { meaning, isBuilt } = this.route.stopAt(events[event + EventWord.Node]);
      if (meaning !== Meaning.Member) break;
      const levels = events[event + EventWord.Levels];
      const depth = levels - events[candidate + EventWord.Levels];
      this.#next += EventWord.Count + levels;
      if (!isBuilt) holders[depth] = {};
      const value = isBuilt ? this.#values[this.#nextValue++] : holders[depth];
      setMember(holders[depth - 1], this.#step(event, levels - 1) as string, value);
    }
    return holders[0];
  }

  #span(event: number): Span {
    const start = this.#events[event + EventWord.Start] - this.#shift;
    const end = this.#events[event + EventWord.End] - this.#shift;
    return { bytes: this.reading.window.bytes, start, end, isFragment: false };
  }

  #path(event: number): Path {
    const base = this.#base;
    const levels = this.#events[event + EventWord.Levels];
    // A record's place in its sequence is no part of a path.
    const offset = base ? base.length : -1;
    const path: Path = new Array(offset + levels);
    if (base) for (let index = 0; index < offset; index++) path[index] = base[index];
    for (let level = base ? 0 : 1; level < levels; level++) path[offset + level] = this.#step(event, level);
    return path;
  }

  #step(event: number, level: number): string | number {
    const step = this.#events[event + EventWord.Count + level];
    if (step >= 0) return step;
    if (-step < Address.Input) return this.route.names[-1 - step];
    const { bytes, end } = this.reading.window;
    const start = -step - this.#shift;
    return keyAt(bytes, start, scalarEnd(bytes, start, end), this.reading);
  }
}
