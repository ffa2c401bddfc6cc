// The forms in which `check` prints what it finds.
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { Finding } from '../text/excerpt.js';
import { visible } from '../text/visible.js';
import { drawFinding, withFlagNames } from './failures.js';
import type { Terminal } from './terminal.js';

export type ReporterName = 'text' | 'json' | 'github';

/** Each method gives the text to print. */
export interface Reporter {
  finding(finding: Finding, file: string): string;
  valid?(file: string): string;
  end?(): string;
}

export const REPORTERS: Record<ReporterName, (terminal: Terminal) => Reporter> = {
  text: (terminal) => ({
    finding: (finding, file) => `${drawFinding(finding, file, terminal.hasColor('stdout'))}\n`,
    valid: (file) => `${visible(file)}: valid\n`,
  }),

  json(terminal) {
    let count = 0;
    return {
      finding({ diagnostic }, file) {
        const entry = JSON.stringify({ file, ...diagnostic, message: withFlagNames(diagnostic.message) });
        return `${count++ === 0 ? '[' : ','}\n  ${terminal.safeToPrint(entry)}`;
      },
      end: () => (count === 0 ? '[]\n' : '\n]\n'),
    };
  },

  github: (terminal) => ({
    finding({ diagnostic: { severity, line, column, code, message } }, file) {
      const path = escapeProperty(pathInRepository(file, terminal.streams.env.GITHUB_WORKSPACE));
      const command = `::${severity} file=${path},line=${line},col=${column},title=${code}`;
      return terminal.safeToPrint(`${command}::${escapeMessage(withFlagNames(message))}\n`);
    },
  }),
};

/** GitHub places an annotation by its path from the top of the repository, wherever the step runs. */
function pathInRepository(file: string, workspace: string | undefined): string {
  const path = workspace ? relative(workspace, resolve(file)) : file;
  return (path.startsWith(`..${sep}`) || isAbsolute(path) ? file : path).replaceAll(sep, '/');
}

function escapeMessage(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return text.replace(/[%\r\n:,]/g, encodeURIComponent);
}
