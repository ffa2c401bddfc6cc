// Runs every reader and command on inputs of 2 MB and 20 MB, each time in a new process with a capped heap. It fails on a
// crash, and on time or memory that grows faster than the input.
import { execFile, execSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ROOT } from '../support/processes.js';
import { type Cost, excessGrowth } from './cost/growth.js';
import { type CostInput, generatedInput, HARD_INPUTS } from './cost/inputs.js';

export interface CostOptions {
  /** How many generated inputs follow the hard ones, and the seed of the first. */
  cases: number;
  seed: number;
  /** Patterns that choose jobs and inputs by name. */
  job: RegExp;
  input: RegExp;
}

const SMALL = { size: 2e6, heapMb: 1024, seconds: 60 };
const LARGE = { size: 20e6, heapMb: 1024, seconds: 300 };
const LARGEST = { size: 40e6, heapMb: 2048, seconds: 600 };
/** These hold the whole value, where two characters can cost 200 bytes, so they get four times the heap. */
const BUILDS_VALUE =
  /^(?:JSON\.parse|parse|query|select|AsyncReader|PartialParser|validate, (?:JSON )?[sS]chema|struple (?:get|template))/;
const MEASURE = fileURLToPath(new URL('cost/measure.js', import.meta.url));
const WORKERS = Math.max(1, Math.min(availableParallelism(), Math.floor(totalmem() / 2 ** 20 / (6 * LARGE.heapMb))));

/** Rejects if the job crashes. */
function measure(job: string, file: string, { size, heapMb, seconds }: typeof SMALL): Promise<Cost> {
  const heap = BUILDS_VALUE.test(job) ? 4 * heapMb : heapMb;
  const args = [`--max-old-space-size=${heap}`, MEASURE, job, file];
  return new Promise((resolve, reject) => {
    execFile(process.execPath, args, { timeout: seconds * 1000, killSignal: 'SIGKILL' }, (error, stdout, stderr) => {
      if (!error) return resolve(JSON.parse(stdout));
      const reason = error.killed ? `no end after ${seconds} s` : /^.*(Error\b|ERROR).*:.*/m.exec(stderr)?.[0];
      reject(new Error(`at ${size / 1e6} MB, ${reason?.slice(0, 200) ?? error.signal ?? `status ${error.code}`}`));
    });
  });
}

/** The cost of the large input. Rejects if it grows faster than the input. */
async function measureGrowth(job: string, [smallFile, largeFile, largestFile]: string[]): Promise<Cost> {
  const small = await measure(job, smallFile, SMALL);
  const large = await measure(job, largeFile, LARGE);
  const excess = excessGrowth(small, large, LARGE.size / SMALL.size);
  // One steep step may be chance, or a change of route for what no longer fits a buffer. A fault goes on growing.
  if (excess) {
    const further = excessGrowth(large, await measure(job, largestFile, LARGEST), LARGEST.size / LARGE.size);
    if (further) throw new Error(`${excess}, and then ${further}`);
  }
  return large;
}

async function inParallel<Item>(items: Item[], work: (item: Item) => Promise<void>): Promise<void> {
  const queue = items.values();
  const worker = async () => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: WORKERS }, worker));
}

/** The most memory that each job took for a byte of the large input, where the fixed cost of starting hardly counts. */
class WorstMemory {
  readonly #byJob = new Map<string, { perByte: number; input: string; baseline: string }>();

  note(job: string, input: CostInput, cost: Cost, baseline: Cost): void {
    const perByte = cost.bytes / LARGE.size;
    if (perByte <= (this.#byJob.get(job)?.perByte ?? -Infinity)) return;
    const beside = baseline.refusal ? '-' : (baseline.bytes / LARGE.size).toFixed(1);
    this.#byJob.set(job, { perByte, input: input.name, baseline: beside });
  }

  print(): void {
    const width = Math.max(...Array.from(this.#byJob.keys(), (job) => job.length));
    const printRow = (job: string, own: string, baseline: string, input: string) =>
      console.log(`${job.padEnd(width)} ${own.padStart(7)} ${baseline.padStart(11)}  ${input}`);
    console.log('\nThe worst memory for each byte of input, and that of JSON.parse on the same input if it is JSON\n');
    printRow('Job', 'Bytes', 'JSON.parse', 'Input');
    for (const [job, { perByte, baseline, input }] of this.#byJob) printRow(job, perByte.toFixed(1), baseline, input);
  }
}

/** Says whether all passed. */
export async function checkCost(options: CostOptions): Promise<boolean> {
  execSync('npm run --silent build', { cwd: ROOT, stdio: 'inherit' });
  const { BASELINE, JOBS } = await import('./cost/jobs.js');
  const jobs = Object.keys(JOBS).filter((job) => job !== BASELINE && options.job.test(job));
  const generated = Array.from({ length: options.cases }, (_, index) => generatedInput(options.seed + index));
  const inputs = [...HARD_INPUTS, ...generated].filter(({ name }) => options.input.test(name));
  if (jobs.length === 0 || inputs.length === 0) throw new Error('No job, or no input, has such a name');

  const folder = mkdtempSync(join(tmpdir(), 'struple-'));
  const worst = new WorstMemory();
  let faults = 0;
  try {
    for (const input of inputs) {
      console.log(input.name);
      const files = [SMALL, LARGE, LARGEST].map(({ size }) => {
        const file = join(folder, `${size}.struple`);
        writeFileSync(file, input.make(size));
        return file;
      });
      const baseline = await measure(BASELINE, files[1], LARGE);
      worst.note(BASELINE, input, baseline, baseline);
      await inParallel(jobs, async (job) => {
        try {
          worst.note(job, input, await measureGrowth(job, files), baseline);
        } catch (error) {
          faults++;
          console.log(`  FAILED ${job}: ${(error as Error).message}`);
        }
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  worst.print();
  console.log(`\n${jobs.length * inputs.length - faults} passed, ${faults} failed`);
  return faults === 0;
}
