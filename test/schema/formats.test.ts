import { isIPv6 } from 'node:net';
import { domainToASCII } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { validate } from '../../src/core.js';
import { STRING_FORMATS } from '../../src/schema/formats/formats.js';
import { jsonSchema } from '../../src/schema.js';

const fits = (format, value) => !jsonSchema({ format })['~standard'].validate(value).issues;

test.each([
  ['int8', -128n, 127n],
  ['uint8', 0n, 255n],
  ['int16', -32768n, 32767n],
  ['uint16', 0n, 65535n],
  ['int32', -2147483648n, 2147483647n],
  ['uint32', 0n, 4294967295n],
  ['int64', -9223372036854775808n, 9223372036854775807n],
  ['uint64', 0n, 18446744073709551615n],
  ['double-int', -9007199254740991n, 9007199254740991n],
  ['sf-integer', -999999999999999n, 999999999999999n],
])('%s is from %s to %s', (format, least, most) => {
  const schema = jsonSchema({ format });
  for (const integers of ['auto', 'bigint']) {
    const texts = [least - 1n, least, most, most + 1n, '1.5', '1.0', '1e30'].map(String);
    const verdicts = texts.map((text) => validate(text, { schema, integers }).length === 0);
    expect(verdicts).toEqual([false, true, true, false, false, true, false]);
  }
  expect(validate(`${most + 1n}`, { schema })[0].message).toContain(`from ${least} to ${most}`);
});

test.each([
  [
    'url',
    [
      'http://localhost:3000',
      'http://10.0.0.1/',
      'https://u:p@bücher.example/é?a[]=1',
      'ftp://[::1]:21',
      'http://a_b?c',
    ],
    ['example.com', 'http://', 'http://a b', 'http://a:port/', 'http://1.2.3.256', 'http://a..b', 'javascript:a()'],
  ],
  ['byte', ['', 'AQID', 'AQ==', 'AQI='], ['!!!\n', 'AQID\n', 'AQ', 'A===', 'AQ==AQID', 'AQ-_']],
  [
    'date-time',
    ['2031-03-04T08:15:00+01:00', '2031-03-04 08:15:00.5z', '2017-01-01T00:59:60+01:00', '2000-02-29T00:00:00Z'],
    ['2031-03-04T24:59:00+01:00', '2031-03-04T08:15:00+01', '2031-03-04T08:15:00+0100', '1900-02-29T00:00:00Z'],
  ],
  ['time', ['08:15:00Z'], ['24:59:00+01:00', '08:15:00+01', '23:60:00+00:01']],
  [
    'iso-date-time',
    ['2031-03-04T08:15:00', '2031-03-04T08:15:00+01'],
    ['2031-03-04T24:59:00+01', '2031-02-30T08:15:00'],
  ],
  ['iso-time', ['23:59:60', '00:59:60+0100'], ['08:15:60']],
  ['uri', ['http://example.org:80/', 'a:', 'http://[v1.x]/', 'file:///a'], ['http://example.org:port/', 'a:b#c#d']],
  ['uri-reference', ['a/b:c', '#'], ['//example.org:port', ':a']],
  ['uri-template', ['{user.id}', '/a{?b,c*}'], ['{user.}', '{a:1*}', '{a{b}', '%']],
  [
    'email',
    ['"a b"@example.org', '"a\\"@"@example.org', 'root@localhost'],
    ['"a"b"@example.org', '"a\\"@example.org', '"@a'],
  ],
  ['json-pointer-uri-fragment', ['#', '#/a%20b/~0'], ['/a', '#a', '#/a b', '#/~']],
  ['regex', ['[\\w\\_]', '\\\\Z', '[\\u{1F600}-\\u{1F64F}]\\p{L}'], ['a\\Z', '(', '[\\u{1F600}-\\u{1F64F}]\\p{Nope}']],
])('%s', (format, good, bad) => {
  expect(good.filter((text) => !fits(format, text))).toEqual([]);
  expect(bad.filter((text) => fits(format, text))).toEqual([]);
});

const LONG = 9_000_000;

test.each([
  ['uri', 'data:image/png;base64,', 'AQ%2B', ''],
  ['uri-reference', '', '/a', ''],
  ['url', 'http://', 'a-a.', 'org'],
  ['uri-template', '{', 'a.', 'b}'],
  ['byte', '', 'AQID', ''],
  ['email', '', 'a.', 'b@example.org'],
  ['email', '"', '\\a', '"@example.org'],
  ['json-pointer', '', '/~0', ''],
  ['json-pointer-uri-fragment', '#', '/a', ''],
  ['relative-json-pointer', '', '1', '/a'],
  ['duration', 'P', '1', 'D'],
  ['date-time', '2031-03-04T08:15:00.', '1', 'Z'],
])('%s takes 9 MB of %s%s…%s, and refuses it with a flaw at the end', (format, before, piece, after) => {
  const text = before + piece.repeat(LONG / piece.length) + after;
  expect([fits(format, text), fits(format, `${text} ~`)]).toEqual([true, false]);
});

test('a regex that would exhaust the engine is refused', () => {
  expect([fits('regex', 'a'.repeat(LONG)), fits('regex', '[a]'.repeat(LONG))]).toEqual([true, false]);
});

test('binary of 4 MB is a valid byte', () => {
  expect(fits('byte', new Uint8Array(4_000_000))).toBe(true);
});

// At quadratic cost, one of these would outlast the test's timeout.
test.each([...STRING_FORMATS])('%s gives a verdict on long runs of any piece', (_, isValid) => {
  for (const start of ['', 'http://', '{', 'P']) {
    for (const piece of ['1', 'a', ':', ':1', '@', 'a.', '%', '{', ',', '\\']) {
      expect(isValid(`${start}${piece.repeat(200_000)}!`)).toBeTypeOf('boolean');
    }
  }
});

test("ipv6 agrees with Node's isIPv6", () => {
  const piece = fc.constantFrom(':', '::', '1:', '1:2:3:', 'ab', 'ffff', '0', '1.2.3.4', '.');
  const text = fc.array(piece, { maxLength: 7 }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(text, (one) => STRING_FORMATS.get('ipv6')(one) === isIPv6(one)),
    { seed: 1, numRuns: 20_000 },
  );
});

test.each(['bücher', 'пример', '例え', 'ελληνικά', 'مثال', 'हिन्दी', '한국', 'straße'])(
  'the Punycode of %s is a host name',
  (name) => {
    expect(domainToASCII(name)).toMatch(/^xn--/);
    expect(fits('hostname', `www.${domainToASCII(name)}.example`)).toBe(true);
  },
);
