// npm run fuzz -- [--cases N] [--seed FIRST]. Each case runs in a child process, under a cap on time and memory.
// npm run fuzz -- --cost [--cases N] [--seed FIRST] [--job PATTERN] [--input PATTERN] checks cost instead: see cost.ts.
import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { inspect, parseArgs } from 'node:util';
import { checkSeed, fuzzCase } from './compare.js';
import { checkCost } from './cost.js';

const BATCH = 1000;
const BATCH_SECONDS = 20;
const HEAP_MB = 256;
const MOST_FAULTS = 10;

const { values } = parseArgs({
  options: {
    cases: { type: 'string' },
    seed: { type: 'string', default: '1' },
    cost: { type: 'boolean' },
    job: { type: 'string', default: '' },
    input: { type: 'string', default: '' },
  },
});
const first = Number(values.seed);
const cases = Number(values.cases ?? (values.cost ? 6 : 100_000));
const end = first + cases;

async function work(): Promise<void> {
  let faults = 0;
  let seed = first;
  for (; seed < end && faults < MOST_FAULTS; seed++) {
    if ((seed - first) % BATCH === 0) await new Promise((resolve) => process.send?.(seed, resolve));
    try {
      checkSeed(seed);
    } catch (error) {
      faults++;
      const { input, options } = fuzzCase(seed);
      const text = JSON.stringify(input.toString());
      console.error(`Seed ${seed}: ${typeof input} ${text} ${inspect(options)}\n${String(error).slice(0, 600)}\n`);
    }
  }
  console.log(`${seed - first - faults} passed, ${faults} failed`);
  process.exitCode = faults > 0 ? 1 : 0;
  process.disconnect();
}

function supervise(): void {
  const execArgv = [...process.execArgv, `--max-old-space-size=${HEAP_MB}`];
  const child = fork(fileURLToPath(import.meta.url), process.argv.slice(2), { execArgv });
  const watchdog = setTimeout(() => child.kill('SIGKILL'), BATCH_SECONDS * 1000);
  let reached = first;
  child.on('message', (seed: number) => {
    reached = seed;
    watchdog.refresh();
  });
  child.on('exit', (status, signal) => {
    clearTimeout(watchdog);
    if (signal) console.error(`Out of time or memory in the ${BATCH} cases from seed ${reached}`);
    process.exitCode = status ?? 1;
  });
}

if (values.cost) {
  const passed = await checkCost({ cases, seed: first, job: new RegExp(values.job), input: new RegExp(values.input) });
  process.exitCode = passed ? 0 : 1;
} else if (process.send) await work();
else supervise();
