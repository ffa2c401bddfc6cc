import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { diagrams } from '../../diagrams/diagrams.js';
import { diagramsPage } from '../../diagrams/page.js';
import { counted } from '../../text/counted.js';
import { visible } from '../../text/visible.js';
import { UsageError } from '../failures.js';
import { loadParser } from '../load-parser.js';
import type { Terminal } from '../terminal.js';

export interface DiagramFlags {
  grammar?: string;
  export?: string;
}

export async function writeDiagrams(folder: string, flags: DiagramFlags, terminal: Terminal): Promise<void> {
  if (flags.grammar === undefined && flags.export !== undefined) throw new UsageError('--export needs --grammar');
  const parser = flags.grammar === undefined ? undefined : await loadParser(flags.grammar, flags.export);
  const all = diagrams(parser);
  const className = parser ? parser.constructor?.name : 'Struple';
  const index = join(folder, 'index.html');
  await mkdir(folder, { recursive: true });
  for (const { file, svg } of all) await writeFile(join(folder, file), svg);
  await writeFile(index, diagramsPage(all, className ? `The grammar of ${className}` : undefined));
  await terminal.print(`Wrote ${counted(all.length, 'diagram')} and ${visible(index)}\n`);
}
