// What a thread of `--threads` runs. It loads only the command that it serves.
import type { ReaderOptions } from '../bytes/settings.js';
import { serveParts } from '../files/threads/pool.js';
import type { Extractor } from '../rewrite/extractor.js';
import type { CheckTask } from './commands/check.js';
import { type Extraction, extractionJobs } from './extraction.js';

const COMMANDS = {
  get: () => import('./commands/get.js'),
  template: () => import('./commands/template.js'),
  convert: () => import('./commands/convert.js'),
  summarize: () => import('./commands/summarize.js'),
};

await serveParts(async (task: (Extraction & { options: ReaderOptions }) | CheckTask) => {
  if (task.command === 'check') return (await import('./commands/check.js')).checkJobs(task);
  // Each command is given the task that it made.
  const extractorFor = (await COMMANDS[task.command]()).extractorFor as (
    task: Extraction,
    options: ReaderOptions,
  ) => Extractor;
  return extractionJobs((options) => extractorFor(task, options), task.flags, task.options);
});
