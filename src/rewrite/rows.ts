// Several members of a match as one line of text. The kernel prints most rows by their layout, and these write the rest.
import { Char, isQuote } from '../../grammar/characters.js';
import { stringAt } from '../bytes/token-value.js';
import { encodeText } from '../bytes/utf8.js';
import type { ValueIndex } from '../bytes/value-index.js';
import type { Picked, Projection } from '../select/projection.js';
import type { RowLayout } from '../select/route/gather.js';
import { utf8Decoder } from '../text/encoding.js';
import type { WriteSettings } from '../write/settings.js';
import { spellKey } from '../write/spelling.js';
import { TokenFormatter } from './token-formatter.js';

/** Valid tokens, which a formatter is to write. It adds the commas and the colons. */
export interface Span {
  bytes: Uint8Array;
  start: number;
  end: number;
  isCompactJson?: boolean;
}

export interface RowFormat {
  projection: Projection;
  /** Nothing if the kernel cannot print these rows. */
  layout: RowLayout | undefined;
  /** A column that is a string is written as it reads. */
  hasRawStrings: boolean;
  /** The row of the match that the index has open: its tokens, or its whole line. */
  write(index: ValueIndex): Span[] | string;
}

function spanOf(text: string): Span {
  const bytes = encodeText(text);
  return { bytes, start: 0, end: bytes.length };
}

const [OPEN, CLOSE, NULL] = /* @__PURE__ */ ['{', '}', 'null'].map(spanOf);

function valueSpans(index: ValueIndex, node: number): Span[] {
  const { bytes, start, end, isFragment } = index.span(node);
  return isFragment ? [OPEN, { bytes, start, end }, CLOSE] : [{ bytes, start, end }];
}

function pickedSpans(index: ValueIndex, members: Picked[]): Span[] {
  const { bytes } = index;
  const spans = members.flatMap(({ item, node, inner }) =>
    inner
      ? [{ bytes, start: item, end: index.keyEnd(item) }, ...pickedSpans(index, inner)]
      : [{ bytes, start: item, end: index.end(node) }],
  );
  return [OPEN, ...spans, CLOSE];
}

/** Each row as an object, whose values have the text that they had. */
export function objectRows(projection: Projection, settings: WriteSettings): RowFormat {
  const { kind, columns } = projection;
  const keys = columns.map(({ name }) => spanOf(JSON.stringify(name)));
  const texts = [...columns.map(({ name }, index) => `${index > 0 ? ',' : '{'}${spellKey(name, settings)}:`), '}'];
  const layout = { texts, missing: 'null', spellKey: (key: string) => spellKey(key, settings) };
  return {
    projection,
    layout: settings.indent === '' ? layout : undefined,
    hasRawStrings: false,
    write(index) {
      if (kind === 'pick') return pickedSpans(index, projection.picked(index));
      const cells = projection.cells(index);
      const members = cells.flatMap((node, at) => [
        keys[at],
        ...(node === undefined ? [NULL] : valueSpans(index, node)),
      ]);
      return [OPEN, ...members, CLOSE];
    },
  };
}

/** Gives a string as it reads, and any other value in the compact layout of these settings. */
export function cellWriter(settings: WriteSettings): (index: ValueIndex, node: number) => string {
  let formatter: TokenFormatter | undefined;
  let formatted: ValueIndex | undefined;
  return (index, node) => {
    const { bytes, start, end, isFragment } = index.span(node);
    if (!isFragment && isQuote(bytes[start])) return stringAt(bytes, start, end, index.decoding);
    if (!formatter || formatted !== index) formatter = new TokenFormatter(settings, index.decoding);
    formatted = index;
    if (isFragment) formatter.open(Char.LeftBrace);
    for (let position = start; position < end; ) position = formatter.write(bytes, position, end);
    if (isFragment) formatter.close(Char.RightBrace);
    return utf8Decoder.decode(formatter.take());
  };
}
