// node ajv-lines.js SCHEMA FILE. The plain way to check records, which `check --schema` is compared with.
import { createReadStream, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';

const [schema, file] = process.argv.slice(2);
const fits = addFormats(new Ajv({ allowUnionTypes: true })).compile(JSON.parse(readFileSync(schema, 'utf8')));
createInterface({ input: createReadStream(file) }).on('line', (line) => {
  if (!fits(JSON.parse(line))) process.exitCode = 1;
});
