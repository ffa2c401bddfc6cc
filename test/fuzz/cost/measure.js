// node measure.js JOB FILE. Runs one job on one input, and prints what it cost.
import { existsSync, readFileSync } from 'node:fs';
import { JOBS } from './jobs.js';

function peakBytes() {
  // On Linux, `maxRSS` starts at the size of the parent process.
  if (!existsSync('/proc/self/status')) return process.resourceUsage().maxRSS * 1024;
  return Number(/VmHWM:\s+(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) * 1024;
}

const [job, file] = process.argv.slice(2);
const bytes = readFileSync(file);
const input = { file, bytes, text: bytes.toString() };

const memoryBefore = process.memoryUsage.rss();
const timeBefore = process.cpuUsage();
const refusal = await JOBS[job](input);
const { user, system } = process.cpuUsage(timeBefore);
console.log(JSON.stringify({ seconds: (user + system) / 1e6, bytes: peakBytes() - memoryBefore, refusal }));
