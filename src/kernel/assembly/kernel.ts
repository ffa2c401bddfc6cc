// This folder is AssemblyScript. Every function that is not named here is inlined.

// TypeScript calls these.
export { listMarks } from './marks.js';
export { skip } from './skip.js';
export { takeItems } from './strict-reader.js';
export { tally } from './tally.js';
export { takeTrustedItems } from './trusted-reader.js';
export { validUtf8End } from './utf8.js';

// These recurse, or are kept apart so that the variables of their callers stay in registers.
export { passMembers } from './lead-ins.js';
export { readFiltered, readTokens } from './strict-reader.js';
export { passFiltered, passValue, visitItems } from './trusted-reader.js';
