// Two instances of Ajv hold each schema. The judge stops at the first failure. The lister finds them all, but leaves
// the branches of `anyOf` and `oneOf` to the judge: to list the failures of every branch of a recursive schema takes
// time that grows exponentially with the depth of the document.
import type { AnySchemaObject, ErrorObject, Options, SchemaValidateFunction, ValidateFunction } from 'ajv';
import formats from 'ajv-formats';
import { isContainer } from '../text/value.js';
import type { Ajv, Draft } from './drafts.js';
import { EXACT_KEYWORDS, makePlain } from './exact-numbers.js';

/** Where a value lies in its document. */
export type Context = NonNullable<Parameters<ValidateFunction>[1]>;

/** The `params` of a failed `anyOf` or `oneOf`. */
export interface Alternatives {
  /** How many branches the value fits. */
  passes: number;
  listBranches(): ErrorObject[][];
}

/** Published schemas have patterns such as `[\w\_]`, which are valid only without the flag `u`. */
function lenientRegExp(pattern: string, flags: string): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return new RegExp(pattern);
  }
}

/** Ajv's code copies its list of failures to add to it, which for 100,000 failures takes minutes. */
function appendInPlace(code: string): string {
  return code.replace(/vErrors\.concat\(([\w.]+)\)/g, '($1.forEach((error) => vErrors.push(error)), vErrors)');
}

const OPTIONS: Options = {
  strict: false,
  logger: false,
  ownProperties: true,
  validateSchema: false,
  verbose: true,
  inlineRefs: false,
  code: { optimize: false, process: appendInPlace, regExp: Object.assign(lenientRegExp, { code: 'lenientRegExp' }) },
};

export class Validator {
  /** Every key that some `properties` names. */
  readonly #namedKeys = new Set<string>();
  /** The URI of each object and array in the schemas, by which Ajv can compile that part alone. */
  readonly #addresses = new WeakMap<object, string>();

  static async create(draft: Draft): Promise<Validator> {
    return new Validator(draft, await draft.create(OPTIONS), await draft.create({ ...OPTIONS, allErrors: true }));
  }

  private constructor(
    readonly draft: Draft,
    private readonly judge: Ajv,
    private readonly lister: Ajv,
  ) {
    for (const ajv of [judge, lister]) {
      formats.default(ajv, { keywords: false });
      // Ajv refuses `id` after draft 4, where it is just an unknown keyword.
      if (draft.idKeyword !== 'id') ajv.removeKeyword('id');
      for (const definition of EXACT_KEYWORDS) ajv.removeKeyword(String(definition.keyword)).addKeyword(definition);
    }
    for (const [uri, entry] of Object.entries(judge.schemas)) this.#index(entry?.schema, `${uri}#`);
    this.#listWithoutBranches();
  }

  has(uri: string): boolean {
    return uri in this.judge.schemas || uri in this.judge.refs;
  }

  add(schema: AnySchemaObject, uri: string): void {
    this.#index(schema, `${uri}#`);
    for (const ajv of [this.judge, this.lister]) ajv.addSchema(schema, uri);
  }

  /** Throws Ajv's `MissingRefError` if the schema refers to one that has not been added. */
  compile(uri: string): void {
    this.judge.getSchema(uri);
  }

  /** Gives the value as it was judged, with its failures. Large integers and binary inside it are replaced. */
  check(uri: string, value: unknown): { holder: unknown[]; errors: ErrorObject[] } {
    const holder = [value];
    makePlain(holder);
    const context = { instancePath: '', parentData: holder, parentDataProperty: 0 } as unknown as Context;
    const verdict = run(this.judge, uri, holder[0], context);
    const errors = verdict.length > 0 ? this.#list(uri, holder[0], context) : [];
    return { holder, errors: errors.length > 0 ? errors : verdict.slice(-1) };
  }

  #index(part: unknown, address: string): void {
    if (!isContainer(part)) return;
    this.#addresses.set(part, address);
    // OpenAPI's `nullable` means nothing without `type`, and Ajv would refuse the schema for it.
    if ('nullable' in part && typeof part.nullable === 'boolean' && !('type' in part)) {
      if (!/\/(?:properties|const|enum\/\d+)$/.test(address)) delete part.nullable;
    }
    for (const [key, inner] of Object.entries(part)) {
      if (address.endsWith('/properties')) this.#namedKeys.add(key);
      const step = key
        .replaceAll('~', '~0')
        .replaceAll('/', '~1')
        .replace(/\p{Cs}/gu, '\ufffd');
      this.#index(inner, `${address}/${encodeURIComponent(step)}`);
    }
  }

  #fits(part: unknown, data: unknown, context: Context): boolean {
    if (typeof part === 'boolean') return part;
    return run(this.judge, this.#addressOf(part), data, context).length === 0;
  }

  #listPart(part: unknown, data: unknown, context: Context): ErrorObject[] {
    if (typeof part !== 'boolean') return this.#list(this.#addressOf(part), data, context);
    return part ? [] : [{ keyword: 'false schema', instancePath: context.instancePath, schemaPath: '', params: {} }];
  }

  #addressOf(part: unknown): string {
    return this.#addresses.get(part as object) ?? '';
  }

  #list(address: string, data: unknown, context: Context): ErrorObject[] {
    let judged: { like: ErrorObject; first: ErrorObject | undefined } | undefined;
    return run(this.lister, address, data, context).filter((error) => {
      const { keyword, parentSchema, params } = error;
      if (!keyword.startsWith('unevaluated')) return keyword !== 'if';
      // The lister does not learn which keys and items a branch has evaluated, so the judge has to confirm these.
      if (!judged || judged.like.data !== error.data || judged.like.parentSchema !== parentSchema) {
        judged = { like: error, first: run(this.judge, this.#addressOf(parentSchema), error.data, undefined)[0] };
      }
      const key = params.unevaluatedProperty;
      if (judged.first && key !== undefined && !this.#namedKeys.has(key)) return true;
      return judged.first?.keyword === keyword && judged.first.params.unevaluatedProperty === key;
    });
  }

  /** Replaces the keywords that try a schema on several things, whose every failed try Ajv would list. */
  #listWithoutBranches(): void {
    type Test = (part: never, data: never, schema: AnySchemaObject, context: Context) => object | undefined;
    const replace = (keyword: string, type: 'array' | 'object' | undefined, test: Test): void => {
      if (!this.lister.getKeyword(keyword)) return;
      const validate: SchemaValidateFunction = (part, data, schema, context) => {
        const params = test(part as never, data as never, schema ?? {}, context as Context);
        if (params) validate.errors = [{ keyword, params }];
        return !params;
      };
      this.lister.removeKeyword(keyword).addKeyword({ keyword, type, validate });
    };
    for (const keyword of ['anyOf', 'oneOf']) {
      replace(keyword, undefined, (branches: unknown[], data, _, context): Alternatives | undefined => {
        const passes = branches.filter((branch) => this.#fits(branch, data, context)).length;
        if (passes === 1 || (passes > 1 && keyword === 'anyOf')) return undefined;
        return { passes, listBranches: () => branches.map((branch) => this.#listPart(branch, data, context)) };
      });
    }
    replace('contains', 'array', (part, items: unknown[], schema, context) => {
      const { minContains = 1, maxContains = Infinity } = this.lister.getKeyword('minContains') ? schema : {};
      const count = items.filter((item, index) =>
        this.#fits(part, item, { ...context, parentData: items, parentDataProperty: index }),
      ).length;
      return count >= minContains && count <= maxContains ? undefined : { count, minContains, maxContains };
    });
    replace('propertyNames', 'object', (part, object: object, _, context) => {
      const keys = Object.keys(object).filter((key) => !this.#fits(part, key, context));
      const list = (key: string): ErrorObject[] => this.#listPart(part, key, { ...context, instancePath: '' });
      return keys.length > 0 ? { keys, list } : undefined;
    });
  }
}

function run(ajv: Ajv, address: string, data: unknown, context: Context | undefined): ErrorObject[] {
  const validate = ajv.getSchema(address) as ValidateFunction;
  return validate(data, context) ? [] : (validate.errors ?? []);
}
