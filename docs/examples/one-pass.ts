// Header fields and a large array, written and then read in one pass. Neither side holds the array.
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { Reader, writeTo } from 'struple/core';
import { fileChunks } from 'struple/node';

const COUNT = 100_000;
const folder = mkdtempSync(join(tmpdir(), 'struple-'));
const path = join(folder, 'weights.struple');

function* rows(): Generator<{ id: number; weight: number }> {
  for (let id = 0; id < COUNT; id++) yield { id, weight: id % 10 };
}

const file = createWriteStream(path);
await writeTo(file, { unit: 'kg', rows: rows(), total: COUNT });
await finished(file.end());

const reader = new Reader(fileChunks(path));
reader.skipToField('unit');
const unit = reader.parseSubtree<string>();

let weight = 0;
reader.skipToField('rows');
reader.read(); // Onto the opening bracket.
while (reader.read() !== 'endArray') weight += reader.parseSubtree<{ weight: number }>().weight;

reader.skipToField('total');
console.log(`${reader.parseSubtree()} rows weigh ${weight} ${unit}`);
reader.close();
rmSync(folder, { recursive: true });
