import type { Diagnostic } from '../text/errors.js';

/** For valid Struple in a file whose name promises JSON. `error` is the first that it gets when it is read as JSON. */
export function notJsonWarning({ fix, ...error }: Diagnostic): Diagnostic {
  const message = `This is valid Struple, but not JSON as the file's name promises. ${error.message}`;
  return { ...error, severity: 'warning', code: 'not-json', message };
}
