// npx tsx test/stability/record.ts CHECKOUT. Run once for each release, on its built checkout.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { interfaceOf } from './interface.js';
import { SAMPLES } from './samples.js';

const root = resolve(process.argv[2] ?? '.');
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const { stringify } = await import(pathToFileURL(join(root, 'dist/src/core.js')).href);
const texts = Object.entries(SAMPLES).map(([name, { value, options }]) => [name, stringify(value, options)]);

const folder = new URL(`releases/${version}/`, import.meta.url);
mkdirSync(folder, { recursive: true });
// A record is never replaced, as that would let a broken promise pass.
const write = (name: string, text: string) => writeFileSync(new URL(name, folder), `${text}\n`, { flag: 'wx' });
write('texts.json', JSON.stringify(Object.fromEntries(texts), null, 2));
write('interface.txt', interfaceOf(root).join('\n'));
