// Builds dist/. "The package" in docs/stability.md says which file each kind of program is given.
import { chmodSync, rmSync } from 'node:fs';
import { bundleCommonJs, bundleModules } from './bundle.js';
import { compile } from './compile.js';
import { writeLazyEntry } from './lazy-entry.js';
import { writeLicences } from './licences.js';
import { manifest, ROOT } from './project.js';
import { writeTypes } from './types.js';

process.chdir(ROOT);
const compiled = compile();
rmSync('dist', { recursive: true, force: true });
writeTypes(compiled);

const modules = await bundleModules(compiled);
const commonJs = await bundleCommonJs(compiled);
writeLazyEntry(modules);
writeLicences([...modules, ...commonJs]);
chmodSync(manifest.bin.struple, 0o755);
