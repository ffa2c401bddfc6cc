// Columns as CSV or TSV, quoted as RFC 4180 says.
import { Char, isQuote } from '../../grammar/characters.js';
import { binaryAt } from '../bytes/token-value.js';
import type { ValueIndex } from '../bytes/value-index.js';
import type { Projection } from '../select/projection.js';
import { encodeBase64 } from '../text/base64.js';
import { ValueError } from '../text/errors.js';
import { hasLoneSurrogate } from '../text/strings.js';
import { clipped } from '../text/visible.js';
import type { WriteSettings } from '../write/settings.js';
import { cellWriter, type RowFormat } from './rows.js';

export const DELIMITERS = { csv: ',', tsv: '\t' };
export type TableFormat = keyof typeof DELIMITERS;

/** What a spreadsheet would run, unless it is a plain number. */
const FORMULA = /^[=+\-@\t\r]/;
const PLAIN_NUMBER = /^[+-](?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

export interface Table extends RowFormat {
  /** The first line. Its formulas are counted each time. */
  header(): string;
}

/** @param settings Those of compact JSON, in which a container is written. */
export function tableRows(
  projection: Projection,
  format: TableFormat,
  guardsFormulas: boolean,
  settings: WriteSettings,
): Table {
  const delimiter = DELIMITERS[format];
  const { columns, tally } = projection;
  const cellText = cellWriter(settings);

  /** The empty string has quotes, which tell it from `null`. */
  const quoted = (text: string): string =>
    text === '' || text.includes(delimiter) || /["\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

  const textField = (text: string, column: string): string => {
    if (hasLoneSurrogate(text)) {
      const reason = `The column ${clipped(column)} has a string with a lone surrogate, which ${format.toUpperCase()} cannot hold`;
      throw new ValueError('unsupported-value', `${reason}: JSON keeps it as an escape`);
    }
    const isGuarded = guardsFormulas && FORMULA.test(text) && !PLAIN_NUMBER.test(text);
    if (isGuarded) tally.formulas++;
    return quoted(isGuarded ? `'${text}` : text);
  };

  const field = (index: ValueIndex, node: number | undefined, column: string): string => {
    if (node === undefined) return '';
    const first = index.isContainer(node) ? Char.LeftBrace : index.bytes[node];
    if (first === Char.LowerN || (first === Char.Caret && settings.omitsBinary)) return '';
    if (first === Char.Caret) return textField(encodeBase64(binaryAt(index.bytes, node, index.end(node))), column);
    return isQuote(first) ? textField(cellText(index, node), column) : quoted(cellText(index, node));
  };

  const line = (fields: string[]): string => `${fields.join(delimiter)}\n`;
  return {
    projection,
    layout: {
      texts: [...columns.map((_, index) => (index > 0 ? delimiter : '')), ''],
      missing: '',
      fields: { delimiter, guardsFormulas },
    },
    hasRawStrings: true,
    header: () => line(columns.map(({ name }) => textField(name, name))),
    write: (index) => line(projection.cells(index).map((node, at) => field(index, node, columns[at].name))),
  };
}
