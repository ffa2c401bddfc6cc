// One job in a process of its own, which reports its result, its time and its peak memory.
import { createReadStream, readFileSync, statSync } from 'node:fs';

const [job, argument] = process.argv.slice(2);

async function countMatches(trusted) {
  const { select } = await import('struple/core');
  let count = 0;
  for await (const _ of select(createReadStream(argument), 'rows[*].id', { trusted })) count++;
  return count;
}

const JOBS = {
  'Strict `select`': () => countMatches(false),
  'Trusted `select`': () => countMatches(true),
  async '`struple convert`'() {
    const { run } = await import('../../dist/src/cli/run.js');
    const output = `${argument}.out`;
    return (await run(['convert', argument, '--to', 'json', '-o', output], process)) || statSync(output).size;
  },
  'JSON.parse': () => JSON.parse(readFileSync(argument, 'utf8')).rows.length,
  '`parse`': async () => (await import('struple')).parse(readFileSync(argument, 'utf8')).rows.length,
  '`parseTrusted`, Struple': async () =>
    (await import('struple/core')).parseTrusted(readFileSync(argument, 'utf8')).rows.length,
  import: async () => Object.keys(await import(argument)).length > 0,
};

const start = performance.now();
const result = await JOBS[job]();
const milliseconds = performance.now() - start;
console.log(JSON.stringify({ result, milliseconds, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }));
