// This folder is AssemblyScript. These are the functions that TypeScript calls, and `passMembers`. Every other one
// is inlined.
export { takeItems } from './items.js';
export { passMembers } from './lead-ins.js';
export { skip } from './skip.js';
export { tally } from './tally.js';
export { validUtf8End } from './utf8.js';
