import type { Kernel } from '../bytes/driver/kernel.js';
import { scalarEnd } from '../bytes/first-bytes.js';
import type { InputBuffer } from '../bytes/input-buffer.js';
import { buildValues } from '../bytes/tape/builder.js';
import { Shape } from '../bytes/tape/shapes.js';
import { keyAt } from '../bytes/token-value.js';
import type { TokenizerState } from '../bytes/tokenizer-state.js';
import type { ValueBytes } from '../bytes/value-index.js';
import { Address, EventWord, Register, Size, SlotWord } from '../kernel/layout.js';
import type { Place } from '../text/places.js';
import type { Path, Value } from '../text/value.js';
import type { Projection } from './projection.js';
import type { Request } from './request.js';
import { Kind, type PrintedLines, type ValueMatch, valueMatch } from './results.js';
import type { NodeInfo, Route } from './route/route.js';

const NO_LINES = new Uint8Array(0);

/**
 * What one run of the kernel reported, copied out of its memory, which any other reader may use next. An event is named
 * by its index. The reader's buffer must stay as it is until all are taken.
 */
export class Events {
  private words = new Int32Array(0);
  private next = 0;
  private end = 0;
  /** The values of the events that have one, in their order. */
  private values: Value[] = [];
  private nextValue = 0;
  /** The lines that the kernel has printed, how far they have been given, and how many are still to be counted. */
  private lines: Uint8Array = NO_LINES;
  private linesGiven = 0;
  private lineCount = 0;
  /** The buffer that was read, and what to take from an address to get an index in it. */
  private source: InputBuffer;
  private shift = 0;
  private readonly tracksPlaces: boolean;
  private readonly columns: Shape | undefined;
  /** The path of the container whose items these are. */
  private base: Path = [];
  /** -1 for records, as the place of one in its sequence is no part of a path. */
  private baseLength = 0;

  constructor(
    private readonly route: Route,
    private readonly tokenizer: TokenizerState,
    private readonly request: Request,
  ) {
    const { projection } = request;
    this.source = tokenizer.buffer;
    this.tracksPlaces = request.tracksPlaces === true;
    this.columns = projection?.kind === 'columns' ? new Shape(projection.columns.map(({ name }) => name)) : undefined;
  }

  /** @param base The path of the container whose items were taken; nothing for records. */
  load(kernel: Kernel, source: InputBuffer, base: Path | undefined): void {
    const { words, memory, shift } = kernel;
    const events = words.subarray(Address.Events / 4, words[Register.EventsEnd] / 4);
    if (events.length > this.words.length) this.words = new Int32Array(events.length * 2);
    this.words.set(events);
    this.end = events.length;
    this.next = 0;
    this.source = source;
    this.shift = shift;
    this.base = base ?? this.base;
    this.baseLength = base ? base.length : -1;
    this.nextValue = 0;
    // Lines with no event among them are taken at once, before the kernel can be used again.
    const lines = this.request.printing ? memory.subarray(Address.Lines, words[Register.LinesEnd]) : NO_LINES;
    this.lines = events.length > 0 && lines.length > 0 ? lines.slice() : lines;
    this.linesGiven = 0;
    this.lineCount = words[Register.LineCount];
    this.values = buildValues(kernel, this.tokenizer.settings, this.columns);
    if (this.request.projection) tallyRows(words, this.request.projection);
  }

  get isEmpty(): boolean {
    return this.next === this.end;
  }

  /** The printed lines that come before the next event, if there are any. */
  takeLines(): PrintedLines | undefined {
    const start = this.linesGiven;
    const end = this.isEmpty ? this.lines.length : this.words[this.next + EventWord.LinesEnd] - Address.Lines;
    const count = this.lineCount;
    if (end === start && count === 0) return undefined;
    this.linesGiven = end;
    this.lineCount = 0;
    return { kind: Kind.Lines, bytes: this.lines.subarray(start, end), count };
  }

  /** Takes the next event if it is a match that has been built, as nearly all are where values are asked for. */
  takeBuilt(): ValueMatch | undefined {
    const words = this.words;
    const event = this.next;
    if (event === this.end || words[event + EventWord.IsBuiltMatch] === 0) return undefined;
    this.next = event + EventWord.Count + words[event + EventWord.Levels];
    return valueMatch(this.path(event), this.takeValue(), this.place(event));
  }

  /** What the next event means. There must be one. */
  peek(): NodeInfo {
    return this.route.infoOf(this.words[this.next + EventWord.Node]);
  }

  take(): number {
    const event = this.next;
    this.next += EventWord.Count + this.levels(event);
    return event;
  }

  /** Call once for each event that is built, in their order. It lets go of the value, which can then die young. */
  takeValue(): Value {
    const { values } = this;
    const value = values[this.nextValue];
    values[this.nextValue++] = null;
    return value;
  }

  /** How many steps lead from the container of the items to the event's value. */
  levels(event: number): number {
    return this.words[event + EventWord.Levels];
  }

  /** The value has further matches inside it, and is not built. */
  holdsMore(event: number): boolean {
    return this.words[event + EventWord.HoldsMore] !== 0;
  }

  isCompactJson(event: number): boolean {
    return this.words[event + EventWord.IsCompactJson] === 1;
  }

  span(event: number): ValueBytes {
    const start = this.words[event + EventWord.Start] - this.shift;
    const end = this.words[event + EventWord.End] - this.shift;
    return { bytes: this.source.bytes, start, end, isFragment: false, place: this.place(event) };
  }

  place(event: number): Place | undefined {
    if (!this.tracksPlaces) return undefined;
    return this.tokenizer.positions.placeIn(this.source, this.words[event + EventWord.Start] - this.shift);
  }

  path(event: number): Path {
    const length = this.baseLength + this.levels(event);
    // Most paths are this short, and V8 makes a literal faster than it fills an array.
    if (length === 0) return [];
    if (length === 1) return [this.#pathStep(event, 0)];
    if (length === 2) return [this.#pathStep(event, 0), this.#pathStep(event, 1)];
    const path: Path = new Array(length);
    for (let index = 0; index < length; index++) path[index] = this.#pathStep(event, index);
    return path;
  }

  lastStep(event: number): string | number {
    return this.#step(event, this.levels(event) - 1);
  }

  #pathStep(event: number, index: number): string | number {
    return index < this.baseLength ? this.base[index] : this.#step(event, index - this.baseLength);
  }

  #step(event: number, level: number): string | number {
    const step = this.words[event + EventWord.Count + level];
    if (step >= 0) return step;
    return -step < Address.Input ? this.route.names[-1 - step] : this.#keyAt(-step - this.shift);
  }

  #keyAt(start: number): string {
    const { bytes, end } = this.source;
    return keyAt(bytes, start, scalarEnd(bytes, start, end), this.tokenizer);
  }
}

function tallyRows(words: Int32Array, { tally, slots }: Projection): void {
  tally.formulas += words[Register.FormulaCount];
  const isSeen = (word: number): boolean => words[word] !== 0 && words[word] <= words[Register.Sightings];
  tally.hasArray ||= isSeen(Register.ArraySighting);
  for (let slot = 0; slot < Math.min(slots.end, Size.Slots); slot++) {
    if (isSeen((Address.Slots + slot * Size.Slot) / 4 + SlotWord.Sighting)) tally.isSeen[slot] = true;
  }
}
