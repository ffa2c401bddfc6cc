// This folder is AssemblyScript. Every function that is not named here is inlined.

export { countText } from './count-text.js';
// TypeScript calls these.
export { followEscapedKey } from './key-before.js';
// These recurse, or are kept apart so that the variables of their callers stay in registers.
export { passMembers } from './lead-ins.js';
export { listMarks } from './marks.js';
export { skip } from './skip.js';
export { readFiltered, readTokens, takeItems } from './strict-reader.js';
export { passFiltered, passScalar, seekNames, takeTrustedItems, visitItems } from './trusted-reader.js';
export { validUtf8End } from './utf8.js';
