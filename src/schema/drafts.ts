// The drafts of JSON Schema, and their meta-schemas, which come with Ajv.
import { Ajv } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import draft4 from 'ajv-draft-04';

export interface Draft {
  name: string;
  /** Later drafts have larger numbers. */
  version: number;
  /** Matches the URI of its meta-schema, and of each part of that. */
  uri: RegExp;
  metaSchema: string;
  /** An Ajv that holds the meta-schema. */
  Holder: new (options: {
    validateSchema: false;
  }) => Pick<Ajv, 'schemas'>;
}

const META_SCHEMA_7 = 'http://json-schema.org/draft-07/schema';

/** The newest is first. */
export const DRAFTS: Draft[] = [
  {
    name: '2020-12',
    version: 2020,
    uri: /\/draft\/2020-12\/(schema|meta\/[\w-]+)#?$/,
    metaSchema: 'https://json-schema.org/draft/2020-12/schema',
    Holder: Ajv2020,
  },
  {
    name: '2019-09',
    version: 2019,
    uri: /\/draft\/2019-09\/(schema|meta\/[\w-]+)#?$/,
    metaSchema: 'https://json-schema.org/draft/2019-09/schema',
    Holder: Ajv2019,
  },
  { name: '7', version: 7, uri: /\/draft-07\/(schema)#?$/, metaSchema: META_SCHEMA_7, Holder: Ajv },
  // Draft 7 only adds to draft 6, so its meta-schema serves for both.
  { name: '6', version: 6, uri: /\/draft-06\/(schema)#?$/, metaSchema: META_SCHEMA_7, Holder: Ajv },
  {
    name: '4',
    version: 4,
    uri: /\/draft-04\/(schema)#?$/,
    metaSchema: 'http://json-schema.org/draft-04/schema',
    Holder: draft4.default,
  },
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
  const key = draft.metaSchema.replace(/schema$/, draft.uri.exec(uri)?.[1] ?? '');
  const schema = new draft.Holder({ validateSchema: false }).schemas[key]?.schema;
  return schema === undefined ? undefined : { schema, draft };
}
