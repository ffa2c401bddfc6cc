// How much longer each path takes at ten times the input.
import { ParseError, parse, parseCst, parseTrusted, Reader, reformat, stringify, validate } from 'struple';
import { chunksOf, flat, race } from './measure.js';
import { markdownTable, times } from './tables.js';

const SMALL = 150_000;
const repeated = (piece, length) => piece.repeat(Math.floor(length / piece.length));
const ROW = "{id:17,name:'Honey Crisis',tags:['a','b'],price:12.5},";

/** Each gives a text of about that length, and says whether it is valid. */
const INPUTS = {
  Records: [(length) => `[${repeated(ROW, length)}1]`, true],
  'One string of escapes': [(length) => `'${repeated('ab\\n\\u00e9', length)}'`, true],
  'One binary': [(length) => `^${repeated('AQID', length)}`, true],
  'Records, cut off': [(length) => `[${repeated(ROW, length)}`, false],
  'A string never closed': [(length) => `['${repeated('ab\\\\', length)}`, false],
  'No commas': [(length) => `[${repeated('1 ', length)}]`, false],
  'Opening brackets': [(length) => repeated('[', length), false],
  'One bare word': [(length) => `[${repeated('é-x', length)}]`, false],
};

const readAll = (text, trusted) => new Reader(chunksOf(Buffer.from(text), 1024), { trusted }).parseSubtree();
const orThrow = (diagnostics) => {
  if (diagnostics.length > 0) throw new ParseError(diagnostics[0]);
};
const PATHS = {
  parse,
  validate: (text) => orThrow(validate(text)),
  parseCst: (text) => orThrow(parseCst(text).diagnostics),
  parseTrusted,
  Reader: (text) => readAll(text, false),
  'trusted Reader': (text) => readAll(text, true),
  reformat,
};

function succeeds(read, input) {
  try {
    read(input);
    return true;
  } catch (error) {
    if (error instanceof ParseError) return false;
    throw error;
  }
}

async function growth(read, small, large, isValid) {
  const contender = (input) => [() => succeeds(read, input), isValid];
  const milliseconds = await race({ small: contender(small), large: contender(large) }, 5);
  return times(milliseconds.large / milliseconds.small);
}

export async function scaling() {
  const rows = [];
  for (const [name, [make, isValid]] of Object.entries(INPUTS)) {
    const [small, large] = [flat(make(SMALL)), flat(make(SMALL * 10))];
    const cells = [];
    for (const read of Object.values(PATHS)) cells.push(await growth(read, small, large, isValid));
    rows.push([name, ...cells, isValid ? await growth(stringify, parse(small), parse(large), true) : '']);
  }
  const [short, long] = [3e6, 3e7].map((length) => flat(`'${repeated('some text ', length)}'`));
  const stream = async (name) => growth(PATHS[name], short, long, true);
  rows.push([
    'One string, 3 and 30 MB',
    '',
    '',
    '',
    '',
    await stream('Reader'),
    await stream('trusted Reader'),
    '',
    '',
  ]);
  return { text: markdownTable(['Time at ten times the input', ...Object.keys(PATHS), 'stringify'], rows) };
}
