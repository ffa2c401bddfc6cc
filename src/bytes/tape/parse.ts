// `parse` and `parseTrusted` as Node, Bun and Deno get them: a large input is offered to the kernel first. A bundle for a
// page gets those of src/parse, and so carries no kernel.
import { outputOf, parse as portableParse } from '../../parse/parse.js';
import {
  parseTrusted as portableTrusted,
  revived,
  type TrustedOptions,
  textOf,
  trustedSettings,
} from '../../parse/parse-trusted.js';
import { type ParseOptions, parseSettings } from '../../parse/settings.js';
import { inputOf } from '../../text/encoding.js';
import { choice, type IntegerMode } from '../../text/options.js';
import type { Input, InputLike } from '../../text/value.js';
import { type Kernel, loadKernel } from '../driver/kernel.js';
import { buildDocument, type DocumentRules, isMostlyWide } from './document.js';

/** The generated rules are as quick for a shorter input. */
const SHORTEST = 2048;
/** Loading the kernel takes as long as they do for this much, so it waits until a process has parsed as much. */
const LENGTH_TO_LOAD = 1 << 18;

let lengthSeen = 0;

function kernelFor(input: Input, options: { simd?: boolean } | undefined): Kernel | null {
  const isWanted = options?.simd === undefined || choice('simd', options.simd, [true, false]);
  // A page that loads these modules unbundled must not be reported for WebAssembly by its content security policy.
  if (!isWanted || input.length < SHORTEST || !globalThis.process?.versions?.node) return null;
  if (typeof input === 'string' && isMostlyWide(input)) return null;
  lengthSeen += input.length;
  return lengthSeen < LENGTH_TO_LOAD ? null : loadKernel();
}

/** @function */
export const parse = ((source: InputLike, options?: ParseOptions) => {
  const input = inputOf(source);
  const kernel = kernelFor(input, options);
  if (!kernel) return portableParse(input, options);
  const settings = parseSettings(options);
  const value = input.length <= settings.maxLength ? buildDocument(kernel, input, settings, false) : undefined;
  if (value === undefined) return portableParse(input, options);
  let text: string | undefined;
  return outputOf(() => (text ??= textOf(input, settings.encoding)), value, settings);
}) as typeof portableParse;

function trustedRules(integers: IntegerMode, encoding: string | undefined): DocumentRules {
  return {
    integers,
    encoding,
    jsonOnly: false,
    refuseDuplicates: false,
    refusePrototypeKeys: false,
    maxDepth: Infinity,
    maxLength: Infinity,
    maxIntegerDigits: Infinity,
    maxKeys: Infinity,
    maxContainers: Infinity,
  };
}

/** @function */
export const parseTrusted = ((source: InputLike, options?: TrustedOptions) => {
  const input = inputOf(source);
  const kernel = kernelFor(input, options);
  if (!kernel) return portableTrusted(input, options);
  const { integers, encoding, reviver } = trustedSettings(options);
  const value = buildDocument(kernel, input, trustedRules(integers, encoding), true);
  if (value === undefined) return portableTrusted(input, options);
  return revived(value, () => textOf(input, encoding), reviver);
}) as typeof portableTrusted;
