// This folder is AssemblyScript. Every function that is not named here is inlined. TypeScript calls those that
// src/bytes/driver/kernel.ts lists. The others recurse, or are rare, or are kept apart so that their callers'
// variables stay in registers.

export { copyEscapedString } from './copy-string.js';
export { countText } from './count-text.js';
export { passMembers } from './lead-ins.js';
export { wrapField } from './print/fields.js';
export { printValue } from './print/lines.js';
export { respell } from './print/respell.js';
export { printPicked, printRow } from './print/rows.js';
export { skip } from './skip.js';
export { passNumbers, readGathered, readTokens, tapeTokens, tapeValue, useSlots } from './strict-reader.js';
export { takeItems, tapeWindow } from './strict-runs.js';
export { fromUtf16 } from './tape/from-utf16.js';
export { tapeLargeInteger } from './tape/numbers.js';
export { readOtherToken, tapeNumbers } from './tape/scalars.js';
export { forgetShapes, tapeKey, tapeLooseKey } from './tape/shapes.js';
export { tapeEscapedString, tapeWideString } from './tape/strings.js';
export { wideNameEnd } from './tokens.js';
export { followEscapedKey } from './trusted/key-before.js';
export { listMarks } from './trusted/marks.js';
export { passGathered, passScalar, takeTrustedItems, visitElements, visitMembers } from './trusted/reader.js';
export { validUtf8End } from './utf8.js';
