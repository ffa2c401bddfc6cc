import type { ParseOptions } from '../../parse/settings.js';
import type { InputDialect } from '../../text/options.js';

/** How to check one file. A limit is set only if the user gave it. */
export interface CheckOptions extends ParseOptions {
  dialect: InputDialect;
  /** The file is read as Struple, though its name promises JSON. */
  expectsJson: boolean;
}
