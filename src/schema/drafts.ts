// The drafts of JSON Schema, and their meta-schemas. The build takes those from Ajv's packages, with their licences.
import applicator2019 from 'ajv/dist/refs/json-schema-2019-09/meta/applicator.json' with { type: 'json' };
import content2019 from 'ajv/dist/refs/json-schema-2019-09/meta/content.json' with { type: 'json' };
import core2019 from 'ajv/dist/refs/json-schema-2019-09/meta/core.json' with { type: 'json' };
import format2019 from 'ajv/dist/refs/json-schema-2019-09/meta/format.json' with { type: 'json' };
import metaData2019 from 'ajv/dist/refs/json-schema-2019-09/meta/meta-data.json' with { type: 'json' };
import validation2019 from 'ajv/dist/refs/json-schema-2019-09/meta/validation.json' with { type: 'json' };
import schema2019 from 'ajv/dist/refs/json-schema-2019-09/schema.json' with { type: 'json' };
import applicator2020 from 'ajv/dist/refs/json-schema-2020-12/meta/applicator.json' with { type: 'json' };
import content2020 from 'ajv/dist/refs/json-schema-2020-12/meta/content.json' with { type: 'json' };
import core2020 from 'ajv/dist/refs/json-schema-2020-12/meta/core.json' with { type: 'json' };
import format2020 from 'ajv/dist/refs/json-schema-2020-12/meta/format-annotation.json' with { type: 'json' };
import metaData2020 from 'ajv/dist/refs/json-schema-2020-12/meta/meta-data.json' with { type: 'json' };
import unevaluated2020 from 'ajv/dist/refs/json-schema-2020-12/meta/unevaluated.json' with { type: 'json' };
import validation2020 from 'ajv/dist/refs/json-schema-2020-12/meta/validation.json' with { type: 'json' };
import schema2020 from 'ajv/dist/refs/json-schema-2020-12/schema.json' with { type: 'json' };
import schema7 from 'ajv/dist/refs/json-schema-draft-07.json' with { type: 'json' };
import schema4 from 'ajv-draft-04/dist/refs/json-schema-draft-04.json' with { type: 'json' };

export interface Draft {
  name: string;
  /** Later drafts have larger numbers. */
  version: number;
  /** Matches the URI of its meta-schema, and of each part of that. */
  uri: RegExp;
  metaSchema: string;
}

interface MetaSchema {
  $id?: string;
  id?: string;
  properties: object;
}

const META_SCHEMAS: MetaSchema[] = [
  ...[schema2020, core2020, applicator2020, unevaluated2020, validation2020, metaData2020, format2020, content2020],
  ...[schema2019, core2019, applicator2019, validation2019, metaData2019, format2019, content2019],
  ...[schema7, schema4],
];
const META_SCHEMA_7 = 'http://json-schema.org/draft-07/schema';

/** The keywords of all drafts. */
export const KEYWORDS = new Set(META_SCHEMAS.flatMap(({ properties }) => Object.keys(properties)));

/** The newest is first. */
export const DRAFTS: Draft[] = [
  {
    name: '2020-12',
    version: 2020,
    uri: /\/draft\/2020-12\/(schema|meta\/[\w-]+)#?$/,
    metaSchema: 'https://json-schema.org/draft/2020-12/schema',
  },
  {
    name: '2019-09',
    version: 2019,
    uri: /\/draft\/2019-09\/(schema|meta\/[\w-]+)#?$/,
    metaSchema: 'https://json-schema.org/draft/2019-09/schema',
  },
  { name: '7', version: 7, uri: /\/draft-07\/(schema)#?$/, metaSchema: META_SCHEMA_7 },
  // Draft 7 only adds to draft 6, so its meta-schema serves for both.
  { name: '6', version: 6, uri: /\/draft-06\/(schema)#?$/, metaSchema: META_SCHEMA_7 },
  { name: '4', version: 4, uri: /\/draft-04\/(schema)#?$/, metaSchema: 'http://json-schema.org/draft-04/schema' },
];

/** A `$schema` that leaves the draft open. */
export const ANY_DRAFT = /^https?:\/\/json-schema\.org\/schema#?$/;

export function draftNamedBy(uri: string): Draft | undefined {
  return DRAFTS.find((draft) => draft.uri.test(uri));
}

/** The meta-schema, or the part of one, that is published at a URI. */
export function metaSchemaAt(uri: string): { schema: unknown; draft: Draft } | undefined {
  if (ANY_DRAFT.test(uri)) return metaSchemaAt(DRAFTS[0].metaSchema);
  const draft = /^https?:\/\/json-schema\.org\//.test(uri) ? draftNamedBy(uri) : undefined;
  if (!draft) return undefined;
  const wanted = draft.metaSchema.replace(/schema$/, draft.uri.exec(uri)?.[1] ?? '');
  const schema = META_SCHEMAS.find(({ $id, id }) => ($id ?? id)?.replace('#', '') === wanted);
  return schema && { schema, draft };
}
