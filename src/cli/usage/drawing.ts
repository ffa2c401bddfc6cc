import { Option } from 'commander';
import type { Terminal } from '../terminal.js';
import type { Define } from './define.js';

export function defineDrawing(define: Define, terminal: Terminal): void {
  const options = [
    new Option(
      '--grammar <module>',
      'draw the Chevrotain or Langium parser, or parser class, that this module exports. This runs the module, so name only one that you trust',
    ),
    new Option('--export <name>', 'the export to draw, where the module has several parsers'),
    new Option('--start <rule>', 'the rule that the page opens on; by default, the one that reaches the most'),
    new Option('--title <text>', 'the title of the page'),
    new Option(
      '--descriptions <file>',
      'a JSON or Struple object with plain text for each name, to show by its diagram',
    ),
    new Option('--check', 'write nothing, and fail if the folder is not up to date'),
  ];
  const examples = ['docs/grammar', 'docs/grammar --grammar dist/my-parser.js', 'docs/grammar --check'];
  define('diagrams', "draw Struple's grammar, or yours: an SVG for each rule, and an index.html", options, examples)
    .argument('<outdir>', 'a folder, which is created if need be')
    .action(async (folder, flags) => (await import('../commands/diagrams.js')).writeDiagrams(folder, flags, terminal));
}
