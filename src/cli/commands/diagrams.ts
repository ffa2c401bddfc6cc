import { join } from 'node:path';
import { diagrams } from '../../diagrams/diagrams.js';
import { diagramsPage } from '../../diagrams/page.js';
import type { DrawableParser } from '../../diagrams/read-grammar.js';
import { parseFile } from '../../files/parse-file.js';
import { saveDiagrams } from '../../files/save-diagrams.js';
import { counted } from '../../text/counted.js';
import { clipped, visible } from '../../text/visible.js';
import { UsageError } from '../failures.js';
import { loadParser } from '../load-parser.js';
import { Status, type Terminal } from '../terminal.js';

export interface DiagramFlags {
  grammar?: string;
  export?: string;
  start?: string;
  title?: string;
  descriptions?: string;
  check?: boolean;
}

export async function writeDiagrams(folder: string, flags: DiagramFlags, terminal: Terminal): Promise<void> {
  if (flags.grammar === undefined && flags.export !== undefined) throw new UsageError('--export needs --grammar');
  const descriptions =
    flags.descriptions === undefined ? {} : await parseFile<Record<string, string>>(flags.descriptions);
  const parser = flags.grammar === undefined ? undefined : await loadParser(flags.grammar, flags.export);
  const all = diagrams(parser, { start: flags.start });
  const page = diagramsPage(all, flags.title ?? titleOf(parser), { descriptions });
  for (const name of Object.keys(descriptions).filter((key) => !all.some((diagram) => diagram.name === key))) {
    await terminal.tell(`struple: warning: '${clipped(name)}' has a description, but no diagram has that name`);
  }

  const { written, removed } = await saveDiagrams(folder, all, page, { check: flags.check });
  const pathOf = (file: string): string => visible(join(folder, file));
  const whole = `${counted(all.length, 'diagram')} and ${pathOf('index.html')}`;
  if (!flags.check) {
    return terminal.print(`${removed.map((file) => `Removed ${pathOf(file)}\n`).join('')}Wrote ${whole}\n`);
  }
  if (written.length + removed.length === 0) return terminal.print(`${whole} are up to date\n`);
  terminal.raise(Status.Invalid);
  await terminal.print(written.map((file) => `${pathOf(file)} is out of date\n`).join(''));
  await terminal.print(removed.map((file) => `${pathOf(file)} is no longer in the grammar\n`).join(''));
  await terminal.tell('struple: to bring the folder up to date, run the same command without --check');
}

/** The class of the parser inside Langium's has one name in every language. */
function titleOf(parser: DrawableParser | undefined): string | undefined {
  const name = parser ? parser.constructor?.name : 'Struple';
  return name && name !== 'ChevrotainWrapper' ? `The grammar of ${name}` : undefined;
}
