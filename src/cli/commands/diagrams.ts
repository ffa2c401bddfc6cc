import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { diagrams, diagramsPage } from '../../diagrams.js';
import { visible } from '../../text/visible.js';
import type { Terminal } from '../terminal.js';

export async function writeDiagrams(folder: string, terminal: Terminal): Promise<void> {
  const all = diagrams();
  const index = join(folder, 'index.html');
  await mkdir(folder, { recursive: true });
  for (const { name, svg } of all) await writeFile(join(folder, `${name}.svg`), svg);
  await writeFile(index, diagramsPage(all));
  await terminal.print(`Wrote ${all.length} diagrams and ${visible(index)}\n`);
}
