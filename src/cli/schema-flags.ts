// The flags of `check` that name schemas, and what it says of them. Only those flags load this file, and with it the checker.
import { resolve } from 'node:path';
import { type FileHost, InputFile } from '../files/input-file.js';
import { NO_OWN_SCHEMA, SchemaFiles } from '../files/schema-files.js';
import type { StandardSchema } from '../parse/standard-schema.js';
import { allOf, type JsonSchema } from '../schema/validator.js';
import { counted } from '../text/counted.js';
import { ValueError } from '../text/errors.js';
import { visible } from '../text/visible.js';
import { UsageError } from './failures.js';
import type { Terminal } from './terminal.js';

export interface SchemaFlagValues {
  schema?: string[];
  ownSchema?: boolean;
  ref?: string[];
}

type Teller = Pick<Terminal, 'tell'> & FileHost;

export class SchemaFlags {
  /** `check . --schema schema.json` finds the schemas too, which are not meant to describe themselves. */
  readonly #schemaPaths: Set<string>;
  #own: JsonSchema | undefined;
  #foundWithoutKey = 0;

  private constructor(
    private readonly files: SchemaFiles,
    private readonly given: JsonSchema[],
    /** How many warnings the given schemas drew. */
    readonly givenWarnings: number,
    private readonly followsOwn: boolean,
    private readonly terminal: Teller,
  ) {
    this.#schemaPaths = new Set(files.paths);
  }

  static async load({ schema, ownSchema = false, ref }: SchemaFlagValues, terminal: Teller): Promise<SchemaFlags> {
    if (!schema && !ownSchema) throw new UsageError('--ref checks nothing by itself: add --schema or --own-schema');
    try {
      const files = new SchemaFiles(ref ?? []);
      const given: JsonSchema[] = [];
      for (const path of new Set(schema)) given.push(await files.load(new InputFile(path, terminal)));
      const warnings = new Set(given.flatMap((one) => one.warnings));
      for (const warning of warnings) {
        await terminal.tell(`struple: warning: ${visible(warning)}`);
      }
      return new SchemaFlags(files, given, warnings.size, ownSchema, terminal);
    } catch (error) {
      throw error instanceof ValueError ? new UsageError(error.message) : error;
    }
  }

  schemaFor(file: Pick<InputFile, 'path' | 'isFound'>): StandardSchema | undefined {
    const isSchema = file.isFound && this.#schemaPaths.has(resolve(file.path));
    this.#own = this.followsOwn ? this.files.ownSchema(file.path) : undefined;
    const schemas = [...(isSchema ? [] : this.given), ...(this.#own ? [this.#own] : [])];
    return schemas.length > 1 ? allOf(schemas) : schemas[0];
  }

  /** Tells of a checked file, and says how many warnings that was. Most files in a folder name no schema, which is none. */
  async tellWarnings(file: InputFile): Promise<number> {
    const all = this.#own?.warnings ?? [];
    const told = all.filter((warning) => warning !== NO_OWN_SCHEMA || !file.isFound);
    this.#foundWithoutKey += all.length - told.length;
    for (const warning of told) await this.terminal.tell(visible(`${file.name}: warning: ${warning}`));
    return told.length;
  }

  async finish(): Promise<void> {
    const count = this.#foundWithoutKey;
    if (count > 0) await this.terminal.tell(`--own-schema found no $schema key in ${counted(count, 'file')}`);
  }
}
