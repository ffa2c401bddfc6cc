import JSONbig from 'json-bigint';
import JSON5 from 'json5';
import jsonc from 'jsonc-parser';
import * as lossless from 'lossless-json';
import { parse, parseTrusted, stringify, toJson } from 'struple';
import { tsImport } from 'tsx/esm/api';
import { flat, race } from './measure.js';
import { ratioTable, speedsAgainst } from './tables.js';

// The bundles do not export it.
const { suitsJsonParse } = await tsImport('../../src/trusted/parse-trusted.ts', import.meta.url);

// json5 warns of each U+2028, and printing is not what is timed.
console.warn = () => {};

/** Peers give their own number types and objects with no prototype. */
const asRounded = (value) => {
  if (Array.isArray(value)) return value.map(asRounded);
  if (typeof value !== 'object' || value === null) return value;
  if (value.isLosslessNumber || value._isBigNumber) return Number(value.toString());
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, asRounded(member)]));
};

export function parsing({ files }, { peers }) {
  const bigParser = JSONbig({ protoAction: 'preserve', constructorAction: 'preserve' });
  return ratioTable('Against JSON.parse', files, async ({ json, struple, exact, rounded }) => {
    const others = {
      'jsonc-parser': [() => jsonc.parse(json), rounded, asRounded],
      'lossless-json': [() => lossless.parse(json), rounded, asRounded],
      'json-bigint': [() => bigParser.parse(json), rounded, asRounded],
    };
    const speeds = speedsAgainst(
      'JSON.parse',
      await race({
        'JSON.parse': [() => JSON.parse(json), rounded],
        '`parseTrusted`, Struple': [() => parseTrusted(struple), exact],
        '`parseTrusted`, JSON': [() => parseTrusted(json), exact],
        '`parse`, Struple': [() => parse(struple), exact],
        '`parse`, JSON': [() => parse(json), exact],
        json5: [() => JSON5.parse(json), rounded],
        ...(peers ? others : {}),
      }),
    );
    const mark = (name, text) => ({ [name]: [speeds[name], suitsJsonParse(text, 'auto') ? '†' : ''] });
    return {
      ...speeds,
      ...mark('`parseTrusted`, Struple', struple),
      ...mark('`parseTrusted`, JSON', json),
      '`parse`, Struple, against json5': speeds['`parse`, Struple'] / speeds.json5,
      '`parse`, JSON, against json5': speeds['`parse`, JSON'] / speeds.json5,
    };
  });
}

/** Reading a character joins a string that was built in pieces, as any use of it would. */
const flattened = (text) => (text.charCodeAt(text.length >> 1) >= 0 ? text : '');

export function writing({ files }) {
  return ratioTable('Against JSON.stringify', files, async ({ exact, rounded }) => {
    const milliseconds = await race({
      'JSON.stringify': [() => flattened(JSON.stringify(rounded)), rounded, JSON.parse],
      '`stringify`': [() => flattened(stringify(rounded)), rounded, parse],
      '`toJson`': [() => flattened(toJson(rounded)), rounded, JSON.parse],
      '`stringify`, value from `parse`': [() => flattened(stringify(exact)), exact, parse],
      '`toJson`, value from `parse`': [() => flattened(toJson(exact)), rounded, JSON.parse],
    });
    return speedsAgainst('JSON.stringify', milliseconds);
  });
}

const MESSAGE = {
  id: 48213,
  type: 'order.paid',
  amount: 129.95,
  ok: true,
  tags: ['eu', 'web'],
  user: { name: 'Honey C' },
};

export function messages() {
  const json = flat(JSON.stringify(MESSAGE));
  const struple = flat(stringify(MESSAGE));
  return ratioTable('Against JSON.parse or JSON.stringify', [{ name: `${json.length} bytes` }], async () => ({
    ...speedsAgainst(
      'JSON.parse',
      await race({
        'JSON.parse': [() => JSON.parse(json), MESSAGE],
        '`parseTrusted`, Struple': [() => parseTrusted(struple), MESSAGE],
        '`parseTrusted`, JSON': [() => parseTrusted(json), MESSAGE],
        '`parse`': [() => parse(struple), MESSAGE],
        json5: [() => JSON5.parse(json), MESSAGE],
      }),
    ),
    ...speedsAgainst(
      'JSON.stringify',
      await race({
        'JSON.stringify': [() => flattened(JSON.stringify(MESSAGE)), json],
        '`stringify`': [() => flattened(stringify(MESSAGE)), struple],
        '`toJson`': [() => flattened(toJson(MESSAGE)), json],
      }),
    ),
  }));
}
