import { Report } from '../diagnose/check/report.js';
import { diagnose } from '../diagnose/diagnose.js';
import { type DocumentOptions, documentSettings } from '../diagnose/settings.js';
import { findingIn, InvalidInput } from '../text/excerpt.js';

const NOT_WHITE_SPACE = /[^ \t\r\n]/;

/** JSONC as JSON that a reader can take. Each character that JSON lacks becomes a space, so places stay as they were. */
export function withoutComments(text: string, options: DocumentOptions): string {
  const report = new Report(1);
  const pieces: string[] = [];
  let copiedUntil = 0;
  let tokenEnd = 0;
  diagnose(text, documentSettings(options), report, {
    findsDuplicates: options.duplicateKeys === 'error',
    onToken: ({ start, end }) => {
      const gap = text.slice(tokenEnd, start);
      if (NOT_WHITE_SPACE.test(gap)) {
        pieces.push(text.slice(copiedUntil, tokenEnd), gap.replace(/[^\r\n]/g, ' '));
        copiedUntil = start;
      }
      tokenEnd = end;
    },
  });
  if (report.hasErrors) throw new InvalidInput(findingIn(text, report.list()[0]));
  return pieces.join('') + text.slice(copiedUntil, tokenEnd);
}
