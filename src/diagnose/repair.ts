import type { Diagnostic, TextEdit } from '../text/errors.js';
import { limitError } from '../text/limits.js';
import { choice, optionsOf } from '../text/options.js';
import { Places, START } from '../text/places.js';
import { forgetLastMatch } from '../text/strings.js';
import type { Input } from '../text/value.js';
import { diagnose } from './diagnose.js';
import { applyEdits, offsetBefore, withoutClashes } from './edits.js';
import { readText } from './read-text.js';
import { Report } from './report.js';
import { type DocumentOptions, type DocumentSettings, documentSettings } from './settings.js';

/** The options of {@link repair}. */
export interface RepairOptions extends DocumentOptions {
  /** Also apply the fixes that guess or drop something. Default `false`. */
  unsafe?: boolean;
}

/** What {@link repair} returns. */
export interface RepairResult {
  /** The repaired text. It is valid if `remaining` holds no error. Of bytes that cannot be decoded, only the start. */
  text: string;
  /** Every mistake that was mended, placed in the input. */
  fixed: Diagnostic[];
  /** What `validate` says of `text`, so these are placed in `text`. */
  remaining: Diagnostic[];
}

/** One fix can uncover another mistake. Real texts need a round or two; the bound keeps the time linear for any. */
const MOST_ROUNDS = 12;

/**
 * Applies the fix of each diagnostic, and changes no other character. It never throws on bad input.
 *
 * @example
 * repair('[1, 2,]').text; // => '[1, 2]'
 */
export function repair(input: Input, options?: RepairOptions): RepairResult {
  const given = optionsOf(options);
  const settings = documentSettings(given);
  const isUnsafe = choice('unsafe', given.unsafe, [false, true]);
  const decoded = readText(input, settings);
  if (decoded.error) return { text: decoded.text, fixed: [], remaining: [decoded.error] };

  const { text, fixed } = applyFixes(decoded.text, settings, isUnsafe);
  const remaining =
    text.length > settings.maxLength
      ? [limitError('maxLength', settings.maxLength, START, 0)]
      : listMistakes(text, settings, settings.maxDiagnostics, true);
  forgetLastMatch();
  return { text, fixed, remaining };
}

function listMistakes(text: string, settings: DocumentSettings, most: number, findsDuplicates: boolean): Diagnostic[] {
  const report = new Report(most);
  diagnose(text, settings, report, { findsDuplicates });
  return report.list();
}

function applyFixes(input: string, settings: DocumentSettings, isUnsafe: boolean): Omit<RepairResult, 'remaining'> {
  const places = new Places(input);
  const rounds: TextEdit[][] = [];
  const fixed: Diagnostic[] = [];
  let text = input;
  while (rounds.length < MOST_ROUNDS) {
    const wanted = listMistakes(text, settings, Infinity, false).filter(({ fix }) => fix && (isUnsafe || fix.isSafe));
    const { chosen, edits } = withoutClashes(wanted);
    if (edits.length === 0) break;
    const toInput = rounds.map(offsetBefore).reverse();
    for (const diagnostic of chosen) {
      if (rounds.length === 0) fixed.push(diagnostic);
      else {
        // Its edits index a text that the caller never sees, so they are left out.
        const { fix: _, ...uncovered } = diagnostic;
        const [start, end] = [diagnostic.offset, diagnostic.offset + diagnostic.length].map((offset) =>
          toInput.reduce((later, earlier) => earlier(later), offset),
        );
        fixed.push({ ...uncovered, ...places.at(start), length: end - start });
      }
    }
    rounds.push(edits);
    text = applyEdits(text, edits);
  }
  return { text, fixed: fixed.sort((one, other) => one.offset - other.offset) };
}
