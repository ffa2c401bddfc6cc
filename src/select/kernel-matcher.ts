import type { Kernel } from '../bytes/driver/kernel.js';
import type { InputBuffer } from '../bytes/input-buffer.js';
import type { Tokenizer } from '../bytes/tokenizer.js';
import type { PathState } from '../query/matcher.js';
import { expectsColon, expectsValue } from '../syntax/states.js';
import { type Members, type Path, setMember, type Value } from '../text/value.js';
import { Events } from './events.js';
import type { Request } from './request.js';
import { Kind, type Result, textMatch } from './results.js';
import { Meaning, type NodeInfo, Route } from './route/route.js';
import type { OpenContainers } from './token-matcher.js';

/** The kernel counts elements in 32 bits. */
const LARGEST_INDEX = 1 << 30;

/** Has the kernel follow a path through whole items, and turns what it reports into results. It never finds a mistake. */
export class KernelMatcher {
  /** These two are made when the kernel is first of use, which in a short input it never is. */
  #route: Route | undefined;
  #events: Events | undefined;

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly request: Request,
  ) {}

  /** Takes the next items of the innermost open container, and says whether there were any. `next` must have run dry. */
  run({ states, path }: OpenContainers): boolean {
    const { tokenizer } = this;
    // The kernel has the first try at a new piece too.
    if (tokenizer.position === tokenizer.buffer.end) tokenizer.refill();
    const { depth, state, accelerator } = tokenizer;
    const step = depth === 0 ? -1 : path[depth - 1];
    const isInArray = typeof step === 'number';
    // The kernel starts between two items, and so not between a key and its value.
    const isBetweenItems = isInArray ? step < LARGEST_INDEX : !expectsColon(state) && !expectsValue(state);
    const kernel = isBetweenItems && accelerator.ready();
    if (!kernel) return false;
    const route = this.#ownRoute();
    const node = route.nodeOf(states.at(-1));
    if (node === 0) return false;

    kernel.follow(node, isInArray ? step : -1, route);
    const trusts = tokenizer.settings.trusted && !route.validatesItems(node, isInArray);
    if (!accelerator.takeItems(kernel, trusts)) return false;
    if (depth > 0 && isInArray) path[depth - 1] = kernel.lastIndex;
    this.#load(kernel, tokenizer.buffer, depth === 0 ? undefined : path.slice(0, -1));
    return true;
  }

  /** `run` for the whole, valid lines of another buffer. Gives their end, or nothing if the kernel cannot follow the path. */
  runOnLines(buffer: InputBuffer, from: number): number | undefined {
    const { settings, accelerator } = this.tokenizer;
    const kernel = settings.loadKernel();
    const node = kernel ? this.#ownRoute().nodeOf(undefined) : 0;
    if (!kernel || node === 0) return undefined;
    kernel.follow(node, -1, this.#ownRoute());
    const end = accelerator.takeLines(kernel, buffer, from);
    if (end > from) this.#load(kernel, buffer, undefined);
    return end;
  }

  #ownRoute(): Route {
    this.#route ??= new Route(this.request);
    return this.#route;
  }

  #load(kernel: Kernel, source: InputBuffer, base: Path | undefined): void {
    this.#events ??= new Events(this.#ownRoute(), this.tokenizer, this.request);
    this.#events.load(kernel, source, base);
  }

  /** The next result of the last run, if it has one left. */
  next(): Result | undefined {
    const events = this.#events;
    return events && (events.takeBuilt() ?? this.#nextUnbuilt(events));
  }

  #nextUnbuilt(events: Events): Result | undefined {
    for (;;) {
      const ready = this.request.printing ? events.takeLines() : events.takeBuilt();
      if (ready || events.isEmpty) return ready;
      const info = events.peek();
      const result = this.#resultOf(events, events.take(), info);
      if (result) return result;
    }
  }

  #resultOf(events: Events, event: number, info: NodeInfo): Result | undefined {
    if (info.meaning === Meaning.Undecided) return this.#decide(events, event, info);
    if (info.meaning === Meaning.Match && !events.holdsMore(event) && this.request.product !== 'values') {
      return textMatch(events.span(event), events.isCompactJson(event));
    }
    return candidate(events, event, info.state as PathState);
  }

  /** Applies the filter or the index that the kernel could not. Gives nothing if the path ends here with no match. */
  #decide(events: Events, event: number, { state: parent, filter, isBuilt }: NodeInfo): Result | undefined {
    const value = isBuilt ? events.takeValue() : filter ? takeMembers(events, event) : null;
    let state: PathState | undefined = this.request.root;
    if (parent) {
      const step = events.lastStep(event);
      if (typeof step === 'number' && parent.fromEnd > 0) {
        return { kind: Kind.Element, span: events.span(event), path: events.path(event), array: parent };
      }
      state = typeof step === 'number' ? parent.atIndex(step) : parent.atKey(step);
    }
    if (filter) state = filter.afterFilters(state, value);
    return state && !state.isDead ? candidate(events, event, state) : undefined;
  }
}

function candidate(events: Events, event: number, state: PathState): Result {
  return { kind: Kind.Candidate, span: events.span(event), path: events.path(event), state, filter: undefined };
}

/** Builds a value with only the members that its filter reads, from the events that follow its own. */
function takeMembers(events: Events, holder: number): Value {
  const holders: Members[] = [{}];
  while (!events.isEmpty && events.peek().meaning === Meaning.Member) {
    const { isBuilt } = events.peek();
    const event = events.take();
    const depth = events.levels(event) - events.levels(holder);
    if (!isBuilt) holders[depth] = {};
    const value = isBuilt ? events.takeValue() : holders[depth];
    setMember(holders[depth - 1], events.lastStep(event) as string, value);
  }
  return holders[0];
}
