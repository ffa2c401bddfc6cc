// Runs the tape. The kernel has read every byte, so all that is left is to slice strings and to allocate.
import { isDigit } from '../../../grammar/characters.js';
import { Address, Literal, Op, Register, TapeWord } from '../../kernel/layout.js';
import { decodeBase64 } from '../../text/base64.js';
import { decodeInteger } from '../../text/numbers.js';
import type { IntegerMode } from '../../text/options.js';
import { copySlice } from '../../text/strings.js';
import { type Members, setMember, type Value } from '../../text/value.js';
import { emptyDictionary, MANY_NEW_KEYS } from '../../text/wide-objects.js';
import type { Kernel } from '../driver/kernel.js';
import { Pools } from './pools.js';
import { Origin, type Shape, ShapeTable } from './shapes.js';

export interface BuildSettings {
  integers: IntegerMode;
  /** Only then may a shape be compiled, or a compiled one be used. */
  trusted: boolean;
}

export interface Manner {
  /** The values are all kept until the input ends. */
  isDocument: boolean;
  /** Otherwise a string may be a slice that keeps the others of its run alive. */
  copiesStrings: boolean;
  /** Each object is a {@link MemberList}. */
  listsMembers: boolean;
  /** What the earlier windows of a document gave. A container that started there takes its items from these. */
  earlier: Value[][];
  /** The keys of a row. */
  columns: Shape | undefined;
}

/** An object with the order and the repeated keys of its text. */
export class MemberList {
  /** @param items A value for each key of the shape, and then a key and a value for each loose member. */
  constructor(
    readonly shape: Shape,
    readonly items: Value[],
  ) {}
}

const OP_MASK = (1 << TapeWord.OpBits) - 1;

export class Builder {
  readonly shapes: ShapeTable;
  readonly pools: Pools;
  /** How many loose keys the run has had, with a head start if the last run had many. */
  #looseKeys = 0;

  constructor(private readonly kernel: Kernel) {
    this.shapes = new ShapeTable(kernel);
    this.pools = new Pools(kernel);
  }

  /** Gives the values that are in no container that has closed, in their order. */
  run({ integers, trusted }: BuildSettings, manner: Manner): Value[] {
    const { copiesStrings, listsMembers, earlier, columns } = manner;
    const origin = !trusted ? Origin.Untrusted : manner.isDocument ? Origin.TrustedDocument : Origin.TrustedStream;
    const { words } = this.kernel;
    const { doubles, bigInts } = this.pools;
    const { known } = this.shapes;
    const narrow = this.pools.narrowText();
    const wide = this.pools.wideText();
    const end = words[Register.TapeEnd] >> 2;
    this.shapes.countOps(end - Address.Tape / 4);
    this.#looseKeys = this.#looseKeys >> 1;
    // A new stack for each run is as young as its values, so the collector need not be told of each that it gets.
    let stack: Value[] = [null];
    let top = 0;
    let inNarrow = 0;
    let inWide = 0;
    let inNumbers = Address.Numbers >> 3;
    for (let at = Address.Tape >> 2; at < end; at++) {
      const word = words[at];
      const operand = word >> TapeWord.OpBits;
      const op: Op = word & OP_MASK;
      let value: Value;
      switch (op) {
        case Op.NarrowString:
          value = copiesStrings
            ? copySlice(narrow, inNarrow, inNarrow + operand)
            : narrow.slice(inNarrow, inNarrow + operand);
          inNarrow += operand;
          break;
        case Op.WideString:
          value = copiesStrings ? copySlice(wide, inWide, inWide + operand) : wide.slice(inWide, inWide + operand);
          inWide += operand;
          break;
        case Op.Integer:
          value = words[++at];
          break;
        case Op.Literal:
          value = operand === Literal.Null ? null : operand === Literal.True;
          break;
        case Op.Number:
          value = doubles[inNumbers++];
          break;
        case Op.BigInt:
          value = bigInts[inNumbers++];
          break;
        case Op.Object:
        case Op.LooseObject: {
          const shape = known[operand] ?? this.shapes.load(operand);
          const loose = op === Op.Object ? 0 : words[++at];
          top -= shape.size + loose * 2;
          if (top < 0) {
            stack = withEarlier(stack, earlier, -top);
            top = 0;
          }
          if (listsMembers) {
            value = new MemberList(shape, stack.slice(top, top + shape.size + loose * 2)) as unknown as Value;
            break;
          }
          value = shape.build(stack, top, origin);
          if (loose > 0) value = this.#withLoose(value, shape, stack, top + shape.size, loose);
          break;
        }
        case Op.Row: {
          const row = columns as Shape;
          top -= row.size;
          value = row.build(stack, top, origin);
          break;
        }
        case Op.Array:
          top -= operand;
          if (top >= 0) value = arrayOf(stack, top, operand);
          else {
            value = longArrayOf(withEarlier(stack.slice(0, top + operand), earlier, -top));
            top = 0;
          }
          break;
        case Op.Numbers:
          value = numbersOf(doubles, inNumbers, operand);
          inNumbers += operand;
          break;
        case Op.Integers:
          value = integersOf(doubles, inNumbers, operand);
          inNumbers += operand;
          break;
        default: {
          const text = narrow.slice(inNarrow, inNarrow + operand);
          inNarrow += operand;
          if (op === Op.SpelledFloat) {
            doubles[words[++at]] = Number(text);
            continue;
          }
          value = op === Op.Binary ? decodeBase64(text, 0, operand) : decodeInteger(text, integers);
        }
      }
      stack[top++] = value;
    }
    stack.length = top;
    return stack;
  }

  /** Adds the members that follow those of the object's shape: a key and a value for each, from `first` on. */
  #withLoose(shaped: Members, { size }: Shape, stack: Value[], first: number, count: number): Members {
    // An index, such as "1000", needs no hidden class, and a dictionary would more than double its object.
    const hasNames = !isDigit((stack[first] as string).charCodeAt(0));
    if (hasNames) this.#looseKeys += count;
    const object = size === 0 && hasNames && this.#looseKeys > MANY_NEW_KEYS ? (emptyDictionary() as Members) : shaped;
    for (let at = first; at < first + count * 2; at += 2) setMember(object, stack[at] as string, stack[at + 1]);
    return object;
  }
}

/** The last values of the earlier windows, which are taken from them, and then these. */
function withEarlier(values: Value[], earlier: Value[][], count: number): Value[] {
  const pieces = [values];
  for (let missing = count; missing > 0; missing -= pieces[pieces.length - 1].length) {
    const last = earlier[earlier.length - 1];
    pieces.push(last.length > missing ? last.splice(-missing) : (earlier.pop() as Value[]));
  }
  return ([] as Value[]).concat(...pieces.reverse());
}

function arrayOf(stack: Value[], first: number, length: number): Value[] {
  if (length === 0) return [];
  if (length === 1) return [stack[first]];
  if (length === 2) return [stack[first], stack[first + 1]];
  return stack.slice(first, first + length);
}

/** An array of numbers that no one window held is made anew, so that V8 stores them unboxed. */
function longArrayOf(elements: Value[]): Value[] {
  if (!elements.every((element) => typeof element === 'number')) return elements;
  const numbers: number[] = [];
  for (const element of elements) numbers.push(element);
  return numbers;
}

// These two are apart because V8 remembers, for each place that makes arrays, whether they have held only small integers.

function numbersOf(doubles: Float64Array, first: number, length: number): number[] {
  if (length === 2) return [doubles[first], doubles[first + 1]];
  const numbers: number[] = new Array(length);
  for (let index = 0; index < length; index++) numbers[index] = doubles[first + index];
  return numbers;
}

function integersOf(doubles: Float64Array, first: number, length: number): number[] {
  const integers: number[] = new Array(length);
  for (let index = 0; index < length; index++) integers[index] = doubles[first + index] | 0;
  return integers;
}

let builder: Builder | undefined;

/** There is one kernel, and so one builder. */
export function builderOf(kernel: Kernel): Builder {
  builder ??= new Builder(kernel);
  return builder;
}

function runItems(kernel: Kernel, settings: BuildSettings, manner: Partial<Manner>): Value[] {
  if (kernel.words[Register.TapeEnd] === Address.Tape) return [];
  const { copiesStrings = false, listsMembers = false, columns } = manner;
  const builder = builderOf(kernel);
  const values = builder.run(settings, { isDocument: false, copiesStrings, listsMembers, earlier: [], columns });
  builder.shapes.renewIfFull();
  return values;
}

/** The values of a run of whole items. None of their strings keeps anything else alive. */
export function buildValues(kernel: Kernel, settings: BuildSettings, columns?: Shape): Value[] {
  return runItems(kernel, settings, { copiesStrings: true, columns });
}

/** The same for a caller that keeps none of them, so a string may be a slice. */
export function passingValues(kernel: Kernel, settings: BuildSettings): Value[] {
  return runItems(kernel, settings, {});
}

/** As `passingValues`, with each object as a {@link MemberList}. */
export function listValues(kernel: Kernel, settings: BuildSettings): (Value | MemberList)[] {
  return runItems(kernel, settings, { listsMembers: true });
}
