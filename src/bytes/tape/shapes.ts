// The kernel names a shape by a number. This keeps the keys of each, and the quickest way to make an object with them.
import { Address, Register, ShapeWord, Size } from '../../kernel/layout.js';
import { isOrdinaryKey, type Members, setMember, type Value } from '../../text/value.js';
import { FEWEST_KEYS, likenessOf } from '../../text/wide-objects.js';
import type { Kernel } from '../driver/kernel.js';
import { type Decoding, keyAt } from '../token-value.js';
import { CompiledShape } from './compile-shape.js';
import { fillGroups, groupKeys, type KeyGroup } from './fillers.js';

/** Fillers are few, and are never given back. */
const USES_FOR_FILLERS = 256;
/** Learning a full table anew costs about as much as a tenth of this many instructions. */
const OPS_BETWEEN_RESETS = 1 << 22;
/** A key that came from a string may hold a lone surrogate. Any other has been checked, and holds none. */
const AS_TEXT = { decoder: { isText: true } } as Decoding;

export const enum Origin {
  Untrusted,
  TrustedDocument,
  TrustedStream,
}

export class Shape {
  readonly size: number;
  readonly #forDocuments = new CompiledShape(false);
  readonly #forStreams = new CompiledShape(true);
  /** For any input, once the shape has proved common without being compiled. */
  #groups: KeyGroup[] | undefined = undefined;
  #untilFillers = USES_FOR_FILLERS;
  /** A plain assignment adds each of its keys. */
  readonly #isOrdinary: boolean;
  /** It is only held, for the reason that src/text/wide-objects.ts gives. */
  readonly likeness: object | undefined;

  constructor(readonly keys: string[]) {
    this.size = keys.length;
    this.#isOrdinary = keys.every(isOrdinaryKey);
    this.likeness = this.#isOrdinary && keys.length >= FEWEST_KEYS ? likenessOf(keys) : undefined;
  }

  /** An object whose values are those from `first` on. Untrusted input neither counts towards compiling, nor meets its result. */
  build(values: Value[], first: number, origin: Origin): Members {
    if (origin !== Origin.Untrusted && this.#isOrdinary) {
      const compiled = origin === Origin.TrustedStream ? this.#forStreams : this.#forDocuments;
      const object = compiled.make(this.keys, values, first);
      if (object) return object;
    }
    const groups = this.#groups;
    if (groups) return fillGroups(groups, values, first);
    if (--this.#untilFillers === 0 && this.#isOrdinary) this.#groups = groupKeys(this.keys);
    return this.#fill(values, first);
  }

  #fill(values: Value[], first: number): Members {
    const { keys } = this;
    const object: Members = {};
    if (this.#isOrdinary) for (let index = 0; index < keys.length; index++) object[keys[index]] = values[first + index];
    else for (let index = 0; index < keys.length; index++) setMember(object, keys[index], values[first + index]);
    return object;
  }
}

export class ShapeTable {
  /** By number. A shape is looked up in the kernel when an object first ends with it. */
  readonly known: (Shape | undefined)[] = new Array(Size.Shapes / Size.ShapeUnit).fill(undefined);
  #opsSinceReset = 0;

  constructor(private readonly kernel: Kernel) {}

  load(number: number): Shape {
    const { words, memory } = this.kernel;
    const keys: string[] = [];
    for (let at = (Address.Shapes + number * Size.ShapeUnit) / 4; words[at + ShapeWord.KeyCount] > 0; ) {
      const text = (at + ShapeWord.Text) * 4;
      keys.push(keyAt(memory, text + words[at + ShapeWord.KeyStart], text + words[at + ShapeWord.KeyEnd], AS_TEXT));
      at = words[at + ShapeWord.Parent] / 4;
    }
    const shape = new Shape(keys.reverse());
    this.known[number] = shape;
    return shape;
  }

  countOps(count: number): void {
    this.#opsSinceReset += count;
  }

  /** Empties a table that is full, so that it follows the data of a long-lived process. No object may be open. */
  renewIfFull(): void {
    if (this.kernel.words[Register.LacksShapeRoom] === 0 || this.#opsSinceReset < OPS_BETWEEN_RESETS) return;
    this.kernel.forgetShapes();
    this.known.fill(undefined);
    this.#opsSinceReset = 0;
  }
}
