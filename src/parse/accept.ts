// The quick way for a text with nothing to report: one pass of the generated rules. When they give up, the text is not
// yet refused. It may be JSONC with comments, or nested too deep for the stack.
import { parseDocument } from '../../generated/strict-parser.js';
import { parseDocument as validateDocument } from '../../generated/validating-parser.js';
import type { DocumentSettings } from '../diagnose/settings.js';
import type { Value } from '../text/value.js';
import { CheckingScanner } from './checking-scanner.js';
import { ValidatingScanner } from './validating-scanner.js';

/** Whether the text surely has no error and no warning. */
export function isClean(text: string, settings: DocumentSettings): boolean {
  return read(new ValidatingScanner(text, settings), validateDocument) !== undefined;
}

/** The value, if the text surely has no error. */
export function buildIfClean(text: string, settings: DocumentSettings): Value | undefined {
  return read(new CheckingScanner(text, settings), parseDocument) as Value | undefined;
}

function read(scanner: CheckingScanner, document: typeof parseDocument): unknown {
  try {
    const value = document(scanner);
    scanner.expectEnd();
    return value;
  } catch {
    return undefined;
  }
}
