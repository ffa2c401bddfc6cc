import JSONbig from 'json-bigint';
import JSON5 from 'json5';
import jsonc from 'jsonc-parser';
import * as lossless from 'lossless-json';
import { parse, parseTrusted, stringify, toJson, validate } from 'struple';
import { flat, race } from './measure.js';
import { ratioTable, speedsAgainst } from './tables.js';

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
      json5: [() => JSON5.parse(json), rounded],
      'jsonc-parser': [() => jsonc.parse(json), rounded, asRounded],
      'lossless-json': [() => lossless.parse(json), rounded, asRounded],
      'json-bigint': [() => bigParser.parse(json), rounded, asRounded],
    };
    const milliseconds = await race({
      'JSON.parse': [() => JSON.parse(json), rounded],
      '`parse`, JSON': [() => parse(json), exact],
      '`parse`, Struple': [() => parse(struple), exact],
      '`validate`': [() => validate(json), []],
      '`parseTrusted`, JSON': [() => parseTrusted(json), exact],
      '`parseTrusted`, Struple': [() => parseTrusted(struple), exact],
      ...(peers ? others : {}),
    });
    return speedsAgainst('JSON.parse', milliseconds);
  });
}

/** Reading a character joins a string that was built in pieces, as any use of it would. */
const flattened = (text) => (text.charCodeAt(text.length >> 1) >= 0 ? text : '');

export function writing({ files }) {
  return ratioTable('Against JSON.stringify', files, async ({ rounded }) => {
    const compact = await race({
      'JSON.stringify': [() => flattened(JSON.stringify(rounded)), rounded, JSON.parse],
      '`stringify`': [() => flattened(stringify(rounded)), rounded, parse],
      '`toJson`': [() => flattened(toJson(rounded)), rounded, JSON.parse],
    });
    const indented = await race({
      'JSON.stringify': [() => flattened(JSON.stringify(rounded, null, 2)), rounded, JSON.parse],
      '`stringify`, both indented': [() => flattened(stringify(rounded, { indent: 2 })), rounded, parse],
    });
    return { ...speedsAgainst('JSON.stringify', compact), ...speedsAgainst('JSON.stringify', indented) };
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
  return ratioTable('Against JSON.parse', [{ name: `${json.length} bytes` }], async () => {
    const milliseconds = await race({
      'JSON.parse': [() => JSON.parse(json), MESSAGE],
      '`parse`, JSON': [() => parse(json), MESSAGE],
      '`parse`, Struple': [() => parse(struple), MESSAGE],
      '`parseTrusted`, Struple': [() => parseTrusted(struple), MESSAGE],
    });
    return speedsAgainst('JSON.parse', milliseconds);
  });
}
