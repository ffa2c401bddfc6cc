// This folder is AssemblyScript. Every function that is not named here is inlined. TypeScript calls those that
// src/bytes/kernel.ts lists. The others recurse, or are kept apart so that their callers' variables stay in registers.
export { countText } from './count-text.js';
export { followEscapedKey } from './key-before.js';
export { passMembers } from './lead-ins.js';
export { listMarks } from './marks.js';
export { skip } from './skip.js';
export { passNumbers, readFiltered, readTokens, tapeTokens, tapeValue } from './strict-reader.js';
export { takeItems, tapeWindow } from './strict-runs.js';
export { fromUtf16 } from './tape/from-utf16.js';
export { tapeLargeInteger } from './tape/numbers.js';
export { readOtherToken, tapeNumbers } from './tape/scalars.js';
export { forgetShapes, tapeKey, tapeLooseKey, tapeMembers } from './tape/shapes.js';
export { tapeEscapedString, tapeWideString } from './tape/strings.js';
export { passFiltered, passScalar, takeTrustedItems, visitElements, visitMembers } from './trusted-reader.js';
export { validUtf8End } from './utf8.js';
