import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFile } from './project.js';

const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

/** Credits each package of which some code is in the bundles. */
export function writeLicences(chunks: { moduleIds: string[] }[]): void {
  const folders = new Set(chunks.flatMap(({ moduleIds }) => moduleIds.flatMap((id) => PACKAGE_FOLDER.exec(id) ?? [])));
  const sections = [...folders].sort().map((folder) => {
    const read = (file: string) => readFileSync(join(folder, file), 'utf8').trim();
    const { name, version, license } = JSON.parse(read('package.json'));
    const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`=== ${name} ${version} (${license}) ===`, ...texts.map(read)].join('\n\n');
  });
  writeFile('dist/LICENSES.txt', `These packages are bundled into this folder.\n\n${sections.join('\n\n')}\n`);
}
