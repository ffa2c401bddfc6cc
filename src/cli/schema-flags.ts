// The flags of `check` that name schemas, and what it says of them. Only those flags load this file, and with it Ajv.
import { resolve } from 'node:path';
import { InputFile } from '../files/input-file.js';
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

export class SchemaFlags {
  /** `check . --schema schema.json` finds the schemas too, which are not meant to describe themselves. */
  readonly #schemaPaths: Set<string>;
  #own: JsonSchema | undefined;
  #foundWithoutKey = 0;

  private constructor(
    private readonly files: SchemaFiles,
    private readonly given: JsonSchema[],
    private readonly followsOwn: boolean,
    private readonly terminal: Terminal,
  ) {
    this.#schemaPaths = new Set(files.paths);
  }

  static async load({ schema, ownSchema = false, ref }: SchemaFlagValues, terminal: Terminal): Promise<SchemaFlags> {
    if (!schema && !ownSchema) throw new UsageError('--ref checks nothing by itself: add --schema or --own-schema');
    try {
      const files = new SchemaFiles(ref ?? []);
      const given: JsonSchema[] = [];
      for (const path of new Set(schema)) given.push(await files.load(new InputFile(path, terminal)));
      for (const warning of new Set(given.flatMap(({ warnings }) => warnings))) {
        await terminal.tell(`struple: warning: ${visible(warning)}`);
      }
      return new SchemaFlags(files, given, ownSchema, terminal);
    } catch (error) {
      throw error instanceof ValueError ? new UsageError(error.message) : error;
    }
  }

  schemaFor(file: InputFile): StandardSchema | undefined {
    const isSchema = file.isFound && this.#schemaPaths.has(resolve(file.path));
    this.#own = this.followsOwn ? this.files.ownSchema(file.path) : undefined;
    const schemas = [...(isSchema ? [] : this.given), ...(this.#own ? [this.#own] : [])];
    return schemas.length > 1 ? allOf(schemas) : schemas[0];
  }

  /** Call it when the file has been checked. Most files in a folder name no schema, so those are only counted. */
  async tellWarnings(file: InputFile): Promise<void> {
    for (const warning of this.#own?.warnings ?? []) {
      if (warning === NO_OWN_SCHEMA && file.isFound) this.#foundWithoutKey++;
      else await this.terminal.tell(visible(`${file.name}: warning: ${warning}`));
    }
  }

  async finish(): Promise<void> {
    const count = this.#foundWithoutKey;
    if (count > 0) await this.terminal.tell(`--own-schema found no $schema key in ${counted(count, 'file')}`);
  }
}
