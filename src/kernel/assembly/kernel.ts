// This folder is AssemblyScript. Every function that is not named here is inlined.

export { countText } from './count-text.js';
// These recurse, or are kept apart so that the variables of their callers stay in registers.
export { passMembers } from './lead-ins.js';
// TypeScript calls these.
export { listMarks } from './marks.js';
export { skip } from './skip.js';
export { readFiltered, readTokens, takeItems } from './strict-reader.js';
export { passFiltered, passValue, takeTrustedItems, visitItems } from './trusted-reader.js';
export { validUtf8End } from './utf8.js';
