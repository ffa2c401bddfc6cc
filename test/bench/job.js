// One job in a process of its own. It prints its result, and last of all its time and its peak memory.
import { createReadStream, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const [job, ...args] = process.argv.slice(2);

const JOBS = {
  async select(file, path) {
    const { select } = await import('struple/core');
    let count = 0;
    for await (const _ of select(createReadStream(file), path)) count++;
    console.log(count);
  },
  async command(program) {
    process.argv.splice(1, 2);
    await import(pathToFileURL(program));
  },
  'JSON.parse': (file) => console.log(JSON.parse(readFileSync(file, 'utf8')).rows.length),
  parse: async (file) => console.log((await import('struple')).parse(readFileSync(file, 'utf8')).rows.length),
  firstParse: async (entry) => console.log((await import(entry)).parse('{a: [1, 2]}').a.length),
  firstTree: async (entry) => console.log((await import(entry)).parseCst('{a: [1, 2]}').diagnostics.length),
};

// The first use of the console takes several milliseconds, which are no part of the job.
console.log();
const start = performance.now();
process.on('exit', () => {
  const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
  process.stderr.write(JSON.stringify({ milliseconds: performance.now() - start, megabytes }));
});
await JOBS[job](...args);
