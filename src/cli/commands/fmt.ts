import { findFiles } from '../../files/find-files.js';
import {
  type FormatFileOptions,
  formatFile,
  formattedJsonc,
  streamFormatted,
  treatmentOf,
} from '../../files/format-file.js';
import { HeldInput } from '../../files/held-input.js';
import { visible } from '../../text/visible.js';
import { printer } from '../extraction.js';
import { forEachFile } from '../failures.js';
import { refuseStandardInput } from '../flags.js';
import { Status, type Terminal } from '../terminal.js';

export async function fmt(paths: string[], flags: FormatFileOptions, terminal: Terminal): Promise<void> {
  const files = await findFiles(paths, terminal);
  refuseStandardInput(files, flags);
  const prints = !flags.write && !flags.check;
  await forEachFile(files, terminal, async (file) => {
    const name = visible(file.name);
    const treatment = await treatmentOf(file, flags);
    if (treatment === 'skip' || treatment === 'refuse') {
      if (treatment === 'refuse') terminal.raise(Status.Invalid);
      else if (prints) await terminal.print(terminal.safeToPrint(await (await HeldInput.open(file, flags)).text()));
      await terminal.tell(`${name}: left alone: it is JSONC, so add --jsonc to format it with its comments`);
    } else if (!prints) {
      if (!(await formatFile(file, treatment === 'jsonc', flags)) || flags.write) return;
      terminal.raise(Status.Invalid);
      await terminal.print(`${name}: not formatted\n`);
    } else if (treatment === 'jsonc') {
      const [, formatted] = await formattedJsonc(await HeldInput.open(file, flags), flags);
      await terminal.print(terminal.safeToPrint(formatted));
    } else await streamFormatted(file, flags, printer(terminal));
  });
}
