// Checking against a JSON Schema, beside JSON.parse and Ajv.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { parse } from 'struple';
import { jsonSchema } from 'struple/schema';
import { median, race } from './measure.js';
import { COMMAND, env, inScratchFolder, writeRepeated } from './processes.js';
import { ratioTable, speedsAgainst } from './tables.js';

const BODY_SIZE = 100_000;
const AJV_JOB = fileURLToPath(new URL('ajv-lines.js', import.meta.url));

function typeOf(value) {
  if (value === null) return 'null';
  if (typeof value === 'bigint' || Number.isInteger(value)) return 'integer';
  return Array.isArray(value) ? 'array' : typeof value;
}

/** A strict schema that all the values fit: closed objects, required keys, and what bounds, lists and formats they allow. */
function schemaOf(values) {
  const ofType = (...types) => values.filter((value) => types.includes(typeOf(value)));
  const types = new Set(values.map(typeOf));
  if (types.has('number')) types.delete('integer');
  const schema = { type: types.size === 1 ? [...types][0] : [...types] };
  const [objects, items, numbers] = [ofType('object'), ofType('array').flat(), ofType('integer', 'number')];
  if (objects.length > 0) {
    const keys = [...new Set(objects.flatMap(Object.keys))];
    const membersAt = (key) => objects.filter((object) => key in object).map((object) => object[key]);
    schema.properties = Object.fromEntries(keys.map((key) => [key, schemaOf(membersAt(key))]));
    schema.required = keys.filter((key) => objects.every((object) => key in object));
    schema.additionalProperties = false;
  }
  if (items.length > 0) schema.items = schemaOf(items);
  if (numbers.length > 0 && numbers.every((number) => number >= 0)) schema.minimum = 0;
  if (schema.type !== 'string') return schema;
  const distinct = [...new Set(values)];
  if (distinct.length <= 4) return { ...schema, enum: distinct };
  if (distinct.every((text) => /^\d{4}-.*T.*Z$/.test(text))) return { ...schema, format: 'date-time' };
  return { ...schema, maxLength: 10_000 };
}

function seconds(args) {
  const start = performance.now();
  const { status } = spawnSync(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'inherit'] });
  if (status !== 0) throw new Error(`${args.join(' ')} ends with status ${status}`);
  return (performance.now() - start) / 1000;
}

/** Whole processes on valid records. `flags` are added to the command's. */
export function schemaRecords({ kinds }, { size = 200e6, rounds = 5, flags = [] } = {}) {
  return ratioTable('Against readline, JSON.parse and Ajv', kinds, ({ records, lines }) =>
    inScratchFolder((folder) => {
      const [schema, file] = [join(folder, 'schema.json'), join(folder, 'records.ndjson')];
      writeFileSync(schema, JSON.stringify(schemaOf(records)));
      const jobs = {
        Ajv: [AJV_JOB, schema, file],
        '`check --schema`': [COMMAND, 'check', '--quiet', '--schema', schema, ...flags, file],
      };
      writeFileSync(file, `${lines}{"unknown": 1}\n`);
      for (const [name, args] of Object.entries(jobs)) {
        if (spawnSync(process.execPath, args).status !== 1) throw new Error(`${name} passes a wrong record`);
      }
      writeRepeated(file, Math.ceil(size / lines.length), lines);
      const samples = Array.from({ length: rounds }, () => Object.values(jobs).map(seconds));
      const medians = Object.keys(jobs).map((name, index) => [name, median(samples.map((round) => round[index]))]);
      return speedsAgainst('Ajv', Object.fromEntries(medians));
    }),
  );
}

/** A request body of 100 KB, in bytes. */
export function schemaBodies({ kinds }, { rounds } = {}) {
  return ratioTable('Against decoding, JSON.parse and Ajv', kinds, async ({ records, lines }) => {
    const count = Math.min(Math.ceil((BODY_SIZE * records.length) / lines.length), records.length);
    const text = `[${lines.toString().split('\n', count).join()}]`;
    const bytes = Buffer.from(text);
    const written = { type: 'array', items: schemaOf(records) };
    const [schema, fits] = [jsonSchema(written), addFormats(new Ajv({ allowUnionTypes: true })).compile(written)];
    const decoder = new TextDecoder('utf-8', { fatal: true });
    const withAjv = () => {
      const value = JSON.parse(decoder.decode(bytes));
      return fits(value) && value;
    };
    const contenders = {
      Ajv: [withAjv, JSON.parse(text)],
      '`parse` with `jsonSchema`': [() => parse(bytes, { schema }), records.slice(0, count)],
    };
    return speedsAgainst('Ajv', await race(contenders, rounds));
  });
}
