import { type Members, setMember, type Value } from '../text/value.js';

type Container = Members | Value[];
/** A wide object's twin is a `Map`, whose entries are much cheaper to list than such an object's. */
type Twin = Container | Map<string, Value>;

/** With more keys than this, V8 keeps an object that grows key by key as a hash table, which a spread copies slowly. */
const MOST_SPREAD_KEYS = 32;

/** A container that is still open. */
interface Level {
  /** The container that the parser fills. */
  live: Container;
  /** The key or index of its last item. */
  step: string | number;
  /** How many items it has been given. */
  count: number;
  /**
   * Made by the first snapshot that finds the container open, and filled beside `live` from then on. It differs in
   * holding the children that snapshots have shown, so that each later one shows the very same.
   */
  twin: Twin | undefined;
  /** What the last snapshot showed, until something in it changes. */
  shown: Container | undefined;
}

/** Copies of a growing value that never change. Each shares all that it can with the one before. */
export class Snapshots {
  readonly #levels: Level[] = [];
  #root: Value | undefined;

  /** Call when a value has been put in the innermost container, or is the root. */
  set(step: string | number, value: Value): void {
    const levels = this.#levels;
    const level = levels.at(-1);
    if (level && level.step !== step) {
      level.step = step;
      level.count++;
    }
    this.#replaceLast(value);
    for (let index = levels.length - 1; index >= 0 && levels[index].shown; index--) levels[index].shown = undefined;
  }

  /** Call after `set`, if that value is a container that is still to be filled. */
  open(live: Value): void {
    this.#levels.push({ live: live as Container, step: 0, count: 0, twin: undefined, shown: undefined });
  }

  close(): void {
    const { live, twin, shown } = this.#levels.pop() as Level;
    this.#replaceLast(shown ?? (twin instanceof Map ? copyOf(twin) : twin) ?? live);
  }

  take(): Value | undefined {
    const levels = this.#levels;
    let inner: Container | undefined;
    for (let index = levels.length - 1; index >= 0; index--) {
      const level = levels[index];
      if (!level.shown) {
        level.twin ??= copyOf(level.live);
        if (level.count > MOST_SPREAD_KEYS && typeof level.step === 'string' && !(level.twin instanceof Map)) {
          level.twin = new Map(Object.entries(level.twin));
        }
        if (inner) put(level.twin, level.step, inner);
        level.shown = copyOf(level.twin);
      }
      inner = level.shown;
    }
    return inner ?? this.#root;
  }

  #replaceLast(value: Value): void {
    const level = this.#levels.at(-1);
    if (!level) this.#root = value;
    else if (level.twin) put(level.twin, level.step, value);
  }
}

function copyOf(twin: Twin): Container {
  if (!(twin instanceof Map)) return Array.isArray(twin) ? twin.slice() : { ...twin };
  // With no prototype, the copy is a hash table from the start, and no key is looked up first or is special.
  const copy: Members = Object.create(null);
  for (const [key, value] of twin) copy[key] = value;
  return Object.setPrototypeOf(copy, Object.prototype);
}

function put(twin: Twin, step: string | number, value: Value): void {
  if (twin instanceof Map) twin.set(step as string, value);
  else if (Array.isArray(twin)) twin[step as number] = value;
  else setMember(twin, step as string, value);
}
