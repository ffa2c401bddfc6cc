import type { Terminal } from '../terminal.js';
import type { Define } from './define.js';

export function defineDrawing(define: Define, terminal: Terminal): void {
  define('diagrams', 'write the railroad diagrams: an SVG each, and an index.html', [], ['docs/grammar'])
    .argument('<outdir>', 'a folder, which is created if need be')
    .action(async (folder) => (await import('../commands/diagrams.js')).writeDiagrams(folder, terminal));
}
