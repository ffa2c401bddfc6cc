import type { Options } from 'ajv';
import type core from 'ajv/dist/core.js';

export type Ajv = core.default;

export interface Draft {
  name: string;
  /** Matches the `$schema` that asks for it. */
  uri: RegExp;
  metaSchema: string;
  idKeyword: 'id' | '$id';
  /** Keywords that it brought, which an older draft would pass over without a word. */
  newKeywords: string[];
  create(options: Options): Promise<Ajv>;
}

/** Up to draft 7, whatever stands beside a `$ref` has no effect. */
const REF_STANDS_ALONE: Options = { ignoreKeywordsWithRef: true };

/** The newest is first. */
export const DRAFTS: Draft[] = [
  {
    name: '2020-12',
    uri: /\/draft\/2020-12\/schema#?$/,
    metaSchema: 'https://json-schema.org/draft/2020-12/schema',
    idKeyword: '$id',
    newKeywords: ['prefixItems', '$dynamicRef'],
    create: async (options) => new (await import('ajv/dist/2020.js')).Ajv2020(options),
  },
  {
    name: '2019-09',
    uri: /\/draft\/2019-09\/schema#?$/,
    metaSchema: 'https://json-schema.org/draft/2019-09/schema',
    idKeyword: '$id',
    newKeywords: ['unevaluatedProperties', 'unevaluatedItems', 'dependentRequired', 'dependentSchemas', 'maxContains'],
    create: async (options) => new (await import('ajv/dist/2019.js')).Ajv2019(options),
  },
  {
    name: '7',
    // Draft 7 only adds to draft 6.
    uri: /\/draft-0[67]\/schema#?$/,
    metaSchema: 'http://json-schema.org/draft-07/schema',
    idKeyword: '$id',
    newKeywords: [],
    create: async (options) => new (await import('ajv')).Ajv({ ...options, ...REF_STANDS_ALONE }),
  },
  {
    name: '4',
    uri: /\/draft-04\/schema#?$/,
    metaSchema: 'http://json-schema.org/draft-04/schema',
    idKeyword: 'id',
    newKeywords: [],
    create: async (options) => new (await import('ajv-draft-04')).default.default({ ...options, ...REF_STANDS_ALONE }),
  },
];
