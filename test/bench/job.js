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
  async selectRecords(file) {
    const [{ selectSync }, { fileChunks }] = await Promise.all([import('struple/core'), import('struple/node')]);
    let count = 0;
    for (const _ of selectSync(fileChunks(file), '$', { multiple: true })) count++;
    console.log(count);
  },
  async command(program) {
    process.argv.splice(1, 2);
    await import(pathToFileURL(program));
  },
  'JSON.parse': (file) => console.log(JSON.parse(readFileSync(file, 'utf8')).rows.length),
  parse: async (file) => console.log((await import('struple')).parse(readFileSync(file, 'utf8')).rows.length),
  /** Only the call is timed. */
  async firstCall(file, name) {
    const read = name === 'JSON.parse' ? (bytes) => JSON.parse(bytes.toString()) : (await import('struple'))[name];
    const bytes = readFileSync(file);
    start = performance.now();
    const { length } = read(bytes);
    end = performance.now();
    console.log(length);
  },
  firstParse: async (entry) => console.log((await import(entry)).parse('{a: [1, 2]}').a.length),
  firstTree: async (entry) => console.log((await import(entry)).parseCst('{a: [1, 2]}').diagnostics.length),
};

// The first use of the console takes several milliseconds, which are no part of the job.
console.log();
let start = performance.now();
let end;
process.on('exit', () => {
  const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
  process.stderr.write(JSON.stringify({ milliseconds: (end ?? performance.now()) - start, megabytes }));
});
await JOBS[job](...args);
