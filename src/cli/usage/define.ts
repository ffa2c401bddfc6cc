import type { Command, Option } from 'commander';
import { notingSecondValue } from '../flags.js';

export const FILE = 'a file; standard input if it is - or left out';
export const FILES = 'files; standard input for - or none';
export const FILES_OR_FOLDERS = 'files, folders or quoted globs; standard input for - or none';

/** Adds a command with its flags and examples. Its action imports the code, so that each command loads only its own. */
export type Define = (name: string, description: string, flags: Option[], examples: string[]) => Command;

export function definerFor(program: Command, onNote: (note: string) => void): Define {
  return (name, description, flags, examples) => {
    const command = program.command(name).description(description);
    for (const flag of flags) command.addOption(notingSecondValue(flag, onNote));
    return command.addHelpText('after', `\nExamples:${examples.map((line) => `\n  struple ${name} ${line}`).join('')}`);
  };
}
