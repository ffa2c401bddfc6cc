import { limit, type SyntaxSettings, syntaxSettings } from '../text/limits.js';
import { choice, type InputDialect, type SyntaxOptions } from '../text/options.js';

/** The options that say what a valid document is, and how many mistakes to list. */
export interface DocumentOptions extends Omit<SyntaxOptions, 'dialect'> {
  /** Default `'struple'`. */
  dialect?: InputDialect;
  /** `'error'` refuses a key `__proto__`, and a key `constructor` whose object has `prototype`. Default `'keep'`. */
  prototypeKeys?: 'keep' | 'error';
  /** The most keys in one object. Default 5,000,000. */
  maxKeys?: number;
  /** The most objects, arrays and binary values in the document. Default 10,000,000. */
  maxContainers?: number;
  /** The most diagnostics to return. Default 100. */
  maxDiagnostics?: number;
}

export interface DocumentSettings extends SyntaxSettings {
  /** JSON with comments and trailing commas. `jsonOnly` is then set too. */
  isJsonc: boolean;
  refusePrototypeKeys: boolean;
  maxKeys: number;
  maxContainers: number;
  maxDiagnostics: number;
}

export function documentSettings(options: DocumentOptions): DocumentSettings {
  const dialect = choice('dialect', options.dialect, ['struple', 'json', 'jsonc']);
  return Object.assign(syntaxSettings({ ...options, dialect: dialect === 'jsonc' ? 'json' : dialect }), {
    isJsonc: dialect === 'jsonc',
    refusePrototypeKeys: choice('prototypeKeys', options.prototypeKeys, ['keep', 'error']) === 'error',
    maxKeys: limit('maxKeys', options.maxKeys),
    maxContainers: limit('maxContainers', options.maxContainers),
    maxDiagnostics: limit('maxDiagnostics', options.maxDiagnostics),
  });
}
