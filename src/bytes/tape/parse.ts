// `parse` and `parseTrusted` as Node, Bun and Deno get them: a large input is offered to the kernel first. A bundle for a
// page gets those of src/parse, and so carries no kernel.
import { parseWith, type parse as portableParse } from '../../parse/parse.js';
import {
  parseTrustedWith,
  type parseTrusted as portableTrusted,
  type TrustedOptions,
} from '../../parse/parse-trusted.js';
import type { ParseOptions, ParseSettings } from '../../parse/settings.js';
import type { IntegerMode } from '../../text/options.js';
import type { Input, Value } from '../../text/value.js';
import { type Kernel, loadKernel } from '../kernel.js';
import { buildDocument } from './document.js';

/** The generated rules are as quick for a shorter input. */
const SHORTEST = 2048;
/** Loading the kernel takes as long as they do for this much, so it waits until a process has parsed as much. */
const LENGTH_TO_LOAD = 1 << 18;

let lengthSeen = 0;

function kernelFor(input: Input): Kernel | null {
  // A page that loads these modules unbundled must not be reported for WebAssembly by its content security policy.
  if (input.length < SHORTEST || !globalThis.process?.versions?.node) return null;
  lengthSeen += input.length;
  return lengthSeen < LENGTH_TO_LOAD ? null : loadKernel();
}

function buildStrictly(input: Input, settings: ParseSettings): Value | undefined {
  const kernel = input.length <= settings.maxLength && kernelFor(input);
  return kernel ? buildDocument(kernel, input, settings, false) : undefined;
}

const NO_RULES = {
  jsonOnly: false,
  refuseDuplicates: false,
  refusePrototypeKeys: false,
  maxDepth: Infinity,
  maxLength: Infinity,
  maxIntegerDigits: Infinity,
  maxKeys: Infinity,
  maxContainers: Infinity,
};

function buildTrusted(input: Input, integers: IntegerMode, encoding: string | undefined): Value | undefined {
  const kernel = kernelFor(input);
  return kernel ? buildDocument(kernel, input, { ...NO_RULES, integers, encoding }, true) : undefined;
}

/** @function */
export const parse = ((input: Input, options?: ParseOptions) =>
  parseWith(buildStrictly, input, options)) as typeof portableParse;

/** @function */
export const parseTrusted = ((input: Input, options?: TrustedOptions) =>
  parseTrustedWith(buildTrusted, input, options)) as typeof portableTrusted;
