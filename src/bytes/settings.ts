import type { Diagnostic } from '../text/errors.js';
import { limit, type SyntaxSettings, syntaxSettings } from '../text/limits.js';
import { choice, optionsOf, type SyntaxOptions } from '../text/options.js';
import { type Kernel, loadKernel } from './driver/kernel.js';

/** The options of {@link Reader}, {@link AsyncReader}, {@link select} and {@link selectSync}. */
export interface ReaderOptions extends SyntaxOptions {
  /** Validate only the values that are asked for. By default everything is validated, skipped parts too. */
  trusted?: boolean;
  /** Read a sequence of documents, as in NDJSON. Default `false`. */
  multiple?: boolean;
  /** Use WebAssembly where it is available. Default `true`; the results are the same without it. */
  simd?: boolean;
  /** `'error'` refuses a key `__proto__`, and a key `constructor` whose object has `prototype`. Default `'keep'`. */
  prototypeKeys?: 'keep' | 'error';
  /** The most keys in one object that `duplicateKeys: 'error'` keeps track of. Default 5,000,000. */
  maxKeys?: number;
  /** The most bytes of one value that is built or held. What is skipped does not count. No limit by default. */
  maxValueLength?: number;
}

export interface ReaderSettings extends SyntaxSettings {
  trusted: boolean;
  multiple: boolean;
  /** Gives `null` where the kernel is not to be used. It is passed in, so that a bundle without it need not carry it. */
  loadKernel: () => Kernel | null;
  refusePrototypeKeys: boolean;
  maxKeys: number;
  maxValueLength: number;
  /** No option of a reader sets these two. They let a check of a file say all that `validate` would. */
  maxContainers: number;
  onDuplicate?: (warning: Diagnostic) => void;
}

export function readerSettings(given: ReaderOptions | undefined): ReaderSettings {
  const options = optionsOf(given);
  const settings = portableSettings(options);
  if (choice('simd', options.simd, [true, false])) settings.loadKernel = loadKernel;
  return settings;
}

/** For a reader that never uses the kernel. */
export function portableSettings(options: ReaderOptions): ReaderSettings {
  const trusted = choice('trusted', options.trusted, [false, true]);
  const syntax = syntaxSettings(options);
  // Not a spread, after which V8 gives each such object a hidden class of its own, and reads them all slowly.
  return Object.assign(syntax, {
    maxIntegerDigits: trusted ? Infinity : syntax.maxIntegerDigits,
    trusted,
    multiple: choice('multiple', options.multiple, [false, true]),
    loadKernel: () => null,
    refusePrototypeKeys: choice('prototypeKeys', options.prototypeKeys, ['keep', 'error']) === 'error',
    maxKeys: limit('maxKeys', options.maxKeys),
    maxValueLength: limit('maxValueLength', options.maxValueLength),
    maxContainers: Infinity,
  });
}
