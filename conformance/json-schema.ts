// The JSON Schema Test Suite. It is read where it lies, and is no part of this project.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from '../src/core.js';
import { jsonSchema } from '../src/schema.js';

const SUITE_FOLDER =
  process.env.JSON_SCHEMA_TEST_SUITE ||
  fileURLToPath(new URL('../../shared/data/json-schema-test-suite', import.meta.url));
export const hasSchemaSuite = existsSync(join(SUITE_FOLDER, 'tests'));
export const SCHEMA_SKIP_NOTICE = `The JSON Schema Test Suite was skipped: it is not in ${SUITE_FOLDER}.
Clone https://github.com/json-schema-org/JSON-Schema-Test-Suite and set JSON_SCHEMA_TEST_SUITE to its folder.`;

/** The suite's optional cases for `format`, in a folder for each draft. */
const FORMATS_FOLDER =
  process.env.JSON_SCHEMA_FORMATS || fileURLToPath(new URL('../../shared/data/json-schema-formats', import.meta.url));
export const hasFormatSuite = existsSync(FORMATS_FOLDER);
export const FORMAT_SKIP_NOTICE = `The cases for format were skipped: they are not in ${FORMATS_FOLDER}.
Copy each tests/DRAFT/optional/format of the JSON Schema Test Suite to FOLDER/DRAFT, and set JSON_SCHEMA_FORMATS to FOLDER.`;
/** The formats that are not checked. */
const UNCHECKED = /^(?:iri|idn-)/;

/** The folder of each draft, and the `$schema` that its cases leave out. */
const DRAFTS = {
  draft4: 'http://json-schema.org/draft-04/schema#',
  draft6: 'http://json-schema.org/draft-06/schema#',
  draft7: 'http://json-schema.org/draft-07/schema#',
  'draft2019-09': 'https://json-schema.org/draft/2019-09/schema',
  'draft2020-12': 'https://json-schema.org/draft/2020-12/schema',
};
/** The name that the suite gives to its folder of remote schemas. Nothing is fetched from it. */
const REMOTES = 'http://localhost:1234/';

interface Group {
  description: string;
  schema: object | boolean;
  tests: { description: string; data: unknown; valid: boolean }[];
}

interface SchemaRow {
  title: string;
  cases: number;
  right: number;
  /** The suite wants `format` to pass any string, and Struple checks it on purpose. */
  refusedForFormat: number;
  warned: number;
  faults: string[];
}

const read = <Kind>(...steps: string[]) =>
  parse<Kind>(readFileSync(resolve(SUITE_FOLDER, ...steps)), { dialect: 'json' });

function filesIn(folder: string, recursive: boolean): string[] {
  const names = readdirSync(resolve(SUITE_FOLDER, folder), { recursive, encoding: 'utf8' });
  return names.filter((name) => name.endsWith('.json'));
}

export function schemaRows(): SchemaRow[] {
  const references = Object.fromEntries(
    filesIn('remotes', true).map((name) => [REMOTES + name.replaceAll(sep, '/'), read('remotes', name)]),
  );
  return Object.entries(DRAFTS).map(([title, $schema]) => {
    const row: SchemaRow = { title, cases: 0, right: 0, refusedForFormat: 0, warned: 0, faults: [] };
    for (const file of filesIn(join('tests', title), false)) {
      for (const { description, schema, tests } of read<Group[]>('tests', title, file)) {
        const compiled = jsonSchema(typeof schema === 'boolean' ? schema : { $schema, ...schema }, { references });
        for (const test of tests) {
          const { issues } = compiled['~standard'].validate(test.data);
          row.cases++;
          if (compiled.warnings.length > 0) row.warned++;
          if (test.valid === !issues) row.right++;
          else if (file === 'format.json' && test.valid) row.refusedForFormat++;
          else row.faults.push(`${title}/${file}, ${description}, ${test.description}`);
        }
      }
    }
    return row;
  });
}

export function formatRows(): Pick<SchemaRow, 'title' | 'cases' | 'right' | 'faults'>[] {
  const drafts = Object.entries(DRAFTS).filter(([draft]) => existsSync(join(FORMATS_FOLDER, draft)));
  return drafts.map(([draft, $schema]) => {
    const folder = resolve(FORMATS_FOLDER, draft);
    const faults: string[] = [];
    let cases = 0;
    for (const file of filesIn(folder, false).filter((name) => !UNCHECKED.test(name))) {
      for (const { schema, tests } of read<Group[]>(folder, file)) {
        const { validate } = jsonSchema({ $schema, ...Object(schema) })['~standard'];
        cases += tests.length;
        const wrong = tests.filter(({ data, valid }) => valid !== !validate(data).issues);
        faults.push(...wrong.map(({ description }) => `${draft}/${file}, ${description}`));
      }
    }
    return { title: `${draft}, formats`, cases, right: cases - faults.length, faults };
  });
}
