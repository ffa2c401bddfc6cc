// Packs the extension, with the server and the grammar inside it, so that it needs no installed Struple.
import { copyFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { writeLicences } from '../../build/licences.js';
import { ROOT } from '../../build/project.js';

process.chdir(`${ROOT}editors/vscode`);
rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: process.cwd(),
  entryPoints: ['extension.ts', 'server.ts'],
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  minify: true,
  keepNames: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  metafile: true,
});
writeLicences([{ moduleIds: Object.keys(metafile.inputs).map((path) => resolve(path)) }]);
copyFileSync(`${ROOT}generated/struple.tmLanguage.json`, 'dist/struple.tmLanguage.json');
copyFileSync(`${ROOT}LICENSE`, 'dist/LICENSE');
await createVSIX({ packagePath: 'struple.vsix', dependencies: false, allowMissingRepository: true, skipLicense: true });
