// The one place that makes code from a string, and only for trusted input. V8 allocates an object literal in one step,
// where it would look up each key of an object that is filled in a loop.
import type { Members, Value } from '../../text/value.js';

/** Makes an object whose values are those from `first` on. */
type Maker = (values: Value[], first: number) => Members;

/** No process compiles more, so data with ever new shapes cannot fill the heap with code. */
const MOST_COMPILED = 2048;
/** Compiling costs as much as making about this many objects. */
const USES_TO_COMPILE = 32;
/**
 * If nearly all of a literal's first objects stay alive, V8 makes all later ones in its old generation. A program that has
 * once collected a stream would then read every later one a third slower. So streams have literals of their own, and these
 * make a spare of each of their first objects, which dies at once.
 */
const SPARES = 4096;

/** By their source, so that a shape in another spelling, or one that was forgotten, is not compiled again. */
const makers = new Map<string, Maker>();
let isForbidden = false;

/** Gives nothing where the platform forbids it. The keys must not include `__proto__`, which a literal does not define. */
function compileShape(keys: readonly string[], isForStreams: boolean): Maker | undefined {
  // A key enters the code only as a string literal. All else in it is ours.
  const members = keys.map((key, index) => `${JSON.stringify(key)}: values[first + ${index}]`);
  const source = `return {${members.join()}} // For ${isForStreams ? 'streams' : 'documents'}`;
  if (!makers.has(source) && makers.size < MOST_COMPILED && !isForbidden) {
    try {
      makers.set(source, new Function('values', 'first', source) as Maker);
    } catch {
      isForbidden = true;
    }
  }
  return makers.get(source);
}

/** The literal for one shape, which is compiled once the shape has proved common. */
export class CompiledShape {
  #maker: Maker | undefined = undefined;
  #untilCompiled = USES_TO_COMPILE;
  #spares: number;

  constructor(private readonly isForStreams: boolean) {
    this.#spares = isForStreams ? SPARES : 0;
  }

  /** Gives nothing while there is no literal. The keys must be the same each time. */
  make(keys: readonly string[], values: Value[], first: number): Members | undefined {
    const maker = this.#maker;
    if (!maker) {
      if (--this.#untilCompiled === 0) this.#maker = compileShape(keys, this.isForStreams);
      return undefined;
    }
    if (this.#spares > 0) {
      this.#spares--;
      maker(values, first);
    }
    return maker(values, first);
  }
}
