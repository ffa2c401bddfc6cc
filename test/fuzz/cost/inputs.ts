import { seededRandom } from '../../../conformance/random.js';
import { pick, randomDocument } from '../../support/documents.js';

export interface CostInput {
  name: string;
  /** A text of about this many bytes. */
  make(size: number): string;
}

/** Each `#` in the piece becomes its number, so that keys can differ. */
function repeated(before: string, piece: string, after: string): CostInput['make'] {
  return (size) => {
    const count = Math.ceil(size / Buffer.byteLength(piece.replaceAll('#', '12345')));
    const numbered = (_: unknown, index: number) => piece.replaceAll('#', String(index).padStart(5, '0'));
    return (
      before + (piece.includes('#') ? Array.from({ length: count }, numbered).join('') : piece.repeat(count)) + after
    );
  };
}

/** Shapes that are known to be hard for a parser. */
export const HARD_INPUTS: CostInput[] = Object.entries({
  'index keys': repeated('[', '{"1000":0},', '0]'),
  'a word without end': repeated('[1 ', 'b', ''),
  'zeros deep in arrays': repeated('['.repeat(999), '0,', `0${']'.repeat(999)}`),
  'a long string deep in objects': repeated(`${'{"a":'.repeat(999)}"`, 'x', `"${'}'.repeat(999)}`),
  'raw carriage returns': repeated('"', '\r', '"'),
  'line breaks': repeated('[', '\n', ']'),
  zeros: repeated('[', '0,', '0]'),
  'empty objects without end': repeated('{a:[', '{},', ''),
  'nested arrays': repeated('[', '[[[[[[[[]]]]]]]],', '0]'),
  'distinct keys': repeated('{', '"k#":0,', '"a":0}'),
  'one key again and again': repeated('{', '"a":0,', '"a":0}'),
  'trailing commas': repeated('[', '[1,],', ']'),
  'single quotes without end': repeated('[', "'a',", ''),
  'Python-style records': repeated(
    '[',
    "{'id': 1#, 'name': 'Ada', 'tags': ('a', 'b'), 'ok': True, 'next': None},\n",
    ']',
  ),
  'missing commas': repeated('[', '1 ', ']'),
  'prose with brackets': repeated('', 'See [1] and {name}: ', ''),
  'cut-off records': repeated('', '{"a":[1\n', ''),
  'a long host name': repeated('"', 'a-b.', '!"'),
  'a long number in a string': repeated('"', '1', 'x"'),
  'colons and escapes in a string': repeated('"', 'a:%41', '%"'),
  'template variables': repeated('"', '{a,b}', '{"'),
  'short records': repeated('', '{"a":1}\n', ''),
}).map(([name, make]) => ({ name, make }));

const FRAGMENTS = [
  ...'[]{}:,"\'\\^/*-+.01eabé“ \t\r\n\0\u001e\ufeff',
  ...[
    '🙂',
    '//',
    '/*',
    '*/',
    '```',
    '\\u',
    '\\ud800',
    '0x',
    'true',
    'True',
    'NaN',
    '"a"',
    '"a":',
    'k#:',
    '<<<<<<< ',
    '\u001b[0m',
  ],
];
const FRAMES = [
  ['', ''],
  ['[', ']'],
  ['[', ''],
  ['{', '}'],
  ['{"a":', '}'],
  ['["', '"]'],
];

/** Even seeds repeat a valid value, as elements, members or records. Odd ones repeat a few arbitrary fragments. */
export function generatedInput(seed: number): CostInput {
  const random = seededRandom(seed);
  let parts: string[];
  if (seed % 2 === 0) {
    let value = '';
    // A fragment is valid only as a whole document.
    while (!/^[[{]/.test(value) || value.length > 60) value = randomDocument(random).text.trim();
    parts = pick(random, [
      ['[', `${value},`, '0]'],
      ['{', `"k#":${value},`, '"a":0}'],
      ['', `${value}\n`, ''],
    ]);
  } else {
    const [before, after] = pick(random, FRAMES);
    parts = [before, Array.from({ length: 1 + random(4) }, () => pick(random, FRAGMENTS)).join(''), after];
  }
  return { name: `seed ${seed} ${JSON.stringify(parts)}`, make: repeated(parts[0], parts[1], parts[2]) };
}
