// The threads that read parts ahead. The main thread is one of them whenever it would otherwise wait.
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { type CleanPart, Counter, claimPart, OUTPUT_RATIO, type PartJob, PartReader, type Plan } from './parts.js';

export interface Threads<Result> {
  /** With the main one. */
  count: number;
  partLength: number;
  /** A module that calls `serveParts`, and what that is to be given. */
  worker: URL;
  task: unknown;
  /** The same job as the workers', for the main thread. */
  startJob(): PartJob<Result>;
}

type Message<Result> = [index: number, part: CleanPart<Result> | undefined];

/** Parts in hand for each thread, so that none waits for another that is a little slow. */
const PARTS_PER_THREAD = 3;
/** V8's default would let each worker's new objects take 48 MB. */
const YOUNG_HEAP_MB = 12;

export class Pool<Result> {
  readonly plan: Plan;
  /** A worker has failed, so the part that it had will never come. */
  isBroken = false;
  readonly #workers: Worker[] = [];
  readonly #ownReader: PartReader<Result>;
  readonly #parts = new Map<number, CleanPart<Result> | undefined>();
  #wake = (): void => {};

  constructor(threads: Threads<Result>, descriptor: number, firstPart: number, partCount: number) {
    const { count, partLength, worker, task } = threads;
    const window = count * PARTS_PER_THREAD;
    const counters = new Int32Array(new SharedArrayBuffer(8)).fill(firstPart);
    const output = new SharedArrayBuffer(window * partLength * OUTPUT_RATIO);
    this.plan = { descriptor, partLength, partCount, window, output, counters };
    this.#ownReader = new PartReader(this.plan, threads.startJob);
    try {
      while (this.#workers.length < count - 1) this.#start(worker, task);
    } catch {
      // As under Node's --permission.
      this.isBroken = true;
    }
  }

  #start(module: URL, task: unknown): void {
    const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_HEAP_MB };
    const worker = new Worker(module, { workerData: { plan: this.plan, task }, resourceLimits });
    const fail = (): void => {
      this.isBroken = true;
      this.#wake();
    };
    worker.on('message', ([index, part]: Message<Result>) => {
      this.#parts.set(index, part);
      this.#wake();
    });
    worker.on('error', fail).on('messageerror', fail).on('exit', fail);
    this.#workers.push(worker);
  }

  /** Gives nothing unless the part is clean. It must be within the window. */
  async partAt(index: number): Promise<CleanPart<Result> | undefined> {
    while (index < this.plan.partCount && !this.#parts.has(index) && !this.isBroken) {
      const claimed = claimPart(this.plan);
      if (claimed !== undefined) this.#parts.set(claimed, this.#ownReader.read(claimed));
      await new Promise<void>((resolve) => {
        if (claimed === undefined) this.#wake = resolve;
        else setImmediate(resolve);
      });
    }
    return this.#parts.get(index);
  }

  /** Frees the slot of a part whose output is no longer needed. */
  release(index: number): void {
    this.#parts.delete(index);
    Atomics.store(this.plan.counters, Counter.Done, index + 1);
    Atomics.notify(this.plan.counters, Counter.Done);
  }

  /** After this no thread reads the file. */
  async close(): Promise<void> {
    this.#ownReader.close();
    await Promise.all(this.#workers.map((worker) => worker.terminate()));
  }
}

/** A worker's whole life. It ends when the main thread ends it. */
export async function serveParts<Task>(jobsFor: (task: Task) => Promise<() => PartJob<unknown>>): Promise<never> {
  const { plan, task } = workerData as { plan: Plan; task: Task };
  const reader = new PartReader(plan, await jobsFor(task));
  for (;;) {
    const done = Atomics.load(plan.counters, Counter.Done);
    const index = claimPart(plan);
    if (index === undefined) Atomics.wait(plan.counters, Counter.Done, done);
    else parentPort?.postMessage([index, reader.read(index)] satisfies Message<unknown>);
  }
}
