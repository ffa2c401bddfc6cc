// Finds only the first mistake of a text, as a reader does. That takes no recovery, which is a third of `validate`'s code.
import { findFault, fragmentFault } from '../../syntax/faults.js';
import { scanLexeme } from '../../syntax/lexemes.js';
import { Token } from '../../syntax/states.js';
import type { Diagnostic } from '../../text/errors.js';
import { contentStart } from '../../text/places.js';
import type { DocumentSettings } from '../settings.js';
import { Checker } from './checker.js';
import { Report } from './report.js';

/** It has the code and the place of the first error that `validate` lists, but no fix. */
export function findFirstError(text: string, settings: DocumentSettings): Diagnostic | undefined {
  const report = new Report(1);
  const checker = new Checker(text, settings, report, { findsDuplicates: false });
  for (let lexeme = scanLexeme(text, contentStart(text)); !report.hasErrors; lexeme = scanLexeme(text, lexeme.end)) {
    if (checker.passesOver(lexeme)) continue;
    if (checker.startsFragment(lexeme)) {
      if (checker.refusesFragment(lexeme)) return fragmentFault(checker, lexeme);
      checker.openFragment(lexeme);
    }
    const fault = findFault(checker, lexeme);
    if (fault || lexeme.token === Token.End) return fault;
    checker.accept({ token: lexeme.token, start: lexeme.start, end: lexeme.end, isGuess: false });
  }
  return report.list()[0];
}
