import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { visible, visibleLines } from '../text/visible.js';
import { OutputClosed, Status, type Streams, Terminal } from './terminal.js';
import { defineChecking } from './usage/checking.js';
import { definerFor } from './usage/define.js';
import { defineDrawing } from './usage/drawing.js';
import { defineEditing } from './usage/editing.js';
import { defineExtracting } from './usage/extracting.js';

/** This file is two folders down, in the source and in the build. */
const MANIFEST = new URL('../../package.json', import.meta.url);
const FOOTER = `
Examples:
  struple check config.struple
  struple convert data.struple --to json -o data.json
  struple get 'rows[*].id' big.json

Exit status: 0 fine, 1 invalid input or a failed check, 2 wrong usage or I/O trouble.`;

/** Runs the command line, and gives its exit status. */
export async function run(args: string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  const said = { out: '', err: '' };
  const notes: string[] = [];
  const program = new Command('struple')
    .description('Check, convert, format and query Struple and JSON.')
    .version(JSON.parse(readFileSync(MANIFEST, 'utf8')).version)
    .addHelpText('after', FOOTER)
    .showHelpAfterError('(add --help for usage)')
    .exitOverride()
    .hook('preAction', async () => {
      for (const note of notes) await terminal.tell(`struple: note: ${visible(note)}`);
    })
    .configureOutput({
      writeOut: (text) => (said.out += text),
      writeErr: (text) => (said.err += text),
    });
  for (const defineGroup of [defineChecking, defineExtracting, defineEditing, defineDrawing]) {
    defineGroup(
      definerFor(program, (note) => notes.push(note)),
      terminal,
    );
  }
  try {
    await program.parseAsync(args, { from: 'user' }).catch(async (error) => {
      if (!(error instanceof CommanderError)) throw error;
      if (error.exitCode !== 0) terminal.raise(Status.Trouble);
      if (said.err) await terminal.tell(visibleLines(said.err.trimEnd()));
      await terminal.print(said.out);
    });
  } catch (error) {
    if (!(error instanceof OutputClosed)) await terminal.onFailure(error);
  } finally {
    await terminal.close();
  }
  return terminal.status;
}
