import type { Scanner } from '../../generated/trusted-parser.js';
import { Char, CLASSES, Class, isDigit } from '../../grammar/characters.js';
import { decodeBase64 } from '../text/base64.js';
import { type DiagnosticCode, errorAt, ParseError } from '../text/errors.js';
import { composeFloat, decodeInteger, fourDigitsAt, SAFE_DIGITS } from '../text/numbers.js';
import type { IntegerMode } from '../text/options.js';
import { contentStart, Places } from '../text/places.js';
import { decodeEscapes, decodeString, detach } from '../text/strings.js';
import type { Units } from '../text/units.js';
import { type Members, setMember, type Value } from '../text/value.js';
import { emptyDictionary, MANY_NEW_KEYS, noteObject } from '../text/wide-objects.js';
import { Elements } from './elements.js';
import { KnownKey, type Shapes } from './shapes.js';
import { copyToUnits } from './shared-units.js';

/** This many digits are summed in 32 bits, which is quicker than in a double. */
const INT32_DIGITS = 9;

/** Reads the tokens of a text that is taken to be valid. Every loop stops at the zero that follows the text. */
export class TrustedScanner implements Scanner {
  readonly text: string;
  protected readonly units: Units;
  readonly codes: Uint16Array;
  readonly integers: IntegerMode;
  private readonly detaches: boolean;
  private readonly shapes: Shapes;
  private readonly elements = new Elements();
  position = 0;
  /** An integer of more digits goes to `convertInteger`. */
  protected summedDigits = 0;
  /** A scanner that has found no control character in the last string clears this, and so spares a search. */
  protected mayHoldReturn = true;
  /** Where the key that is being read starts, with its white space; -1 outside a key. */
  protected keyStart = -1;
  private lastKey: KnownKey;
  /** The last key of each object that is open round the innermost. */
  private readonly outerKeys: KnownKey[] = [];
  private depth = 0;
  /** How many keys in a row were not the predicted ones. */
  private surprises = 0;
  /** Where the next of each is. A string that ends before both needs no decoding. */
  private nextBackslash = -1;
  private nextCarriageReturn = -1;

  /** With `detaches`, no string in the result keeps the text alive. */
  constructor(text: string, integers: IntegerMode, detaches: boolean, shapes: Shapes) {
    this.text = text;
    this.units = copyToUnits(text);
    this.codes = this.units.codes;
    this.integers = integers;
    this.summedDigits = integers === 'bigint' ? 0 : SAFE_DIGITS;
    this.detaches = detaches;
    this.shapes = shapes;
    this.lastKey = shapes.unknownAt(0);
    this.position = contentStart(text);
  }

  peek(): number {
    const code = this.codes[this.position];
    return code > Char.Space ? code : this.skipWhiteSpace();
  }

  protected skipWhiteSpace(): number {
    const codes = this.codes;
    let position = this.position;
    while (codes[position] <= Char.Space && codes[position] !== Char.Nul) position++;
    this.position = position;
    return codes[position];
  }

  peekSecond(): number {
    const code = this.peek();
    const start = this.position;
    if (code === Char.DoubleQuote || code === Char.SingleQuote) this.position = this.#closingQuote(start) + 1;
    else this.position = Math.max(this.#runEnd(start, Class.Word), start + 1);
    const second = this.peek();
    this.position = start;
    return second;
  }

  accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.position++;
    return true;
  }

  expect(code: number): void {
    if (this.peek() !== code) this.fail();
    this.position++;
  }

  expectEnd(): void {
    this.peek();
    if (this.position !== this.text.length) this.fail();
  }

  fail(): never {
    const text = this.text;
    if (this.#runEnd(this.position, Class.Word) < text.length) {
      throw this.error('unexpected-token', 'The text is not valid here: validate it to learn why');
    }
    if (text.trim() === '') throw this.error('empty-input', 'The input is empty');
    const isInWord = this.position < text.length;
    throw this.error('unexpected-end', `The input is cut off${isInWord ? ', or not valid at its end' : ''}`);
  }

  beyondJson(): void {}

  /** Called for a fault that is noticed at no cost. Trusted text has none, so there is nothing to do. */
  protected flaw(): void {}

  error(code: DiagnosticCode, message: string): ParseError {
    const place = new Places(this.text).at(Math.min(this.position, this.text.length));
    return new ParseError(errorAt(place, 0, code, message));
  }

  readString(): string {
    const start = this.position + 1;
    const end = this.passString();
    const raw = this.text.slice(start, end);
    let string = raw;
    if (this.mayHoldReturn && this.#firstCarriageReturn(start) < end) string = decodeString(raw);
    else if (this.firstBackslash(start) < end) string = decodeEscapes(raw, this.units, start);
    return this.detaches ? detach(string) : string;
  }

  /** Moves past a string, and gives the index of its closing quote. */
  protected passString(): number {
    const end = this.#closingQuote(this.position);
    this.position = end + 1;
    return end;
  }

  /** The first at or after `start`, which must not go back, or the length of the text. */
  protected firstBackslash(start: number): number {
    if (this.nextBackslash < start) this.nextBackslash = this.#find('\\', start);
    return this.nextBackslash;
  }

  #firstCarriageReturn(start: number): number {
    if (this.nextCarriageReturn < start) this.nextCarriageReturn = this.#find('\r', start);
    return this.nextCarriageReturn;
  }

  #find(character: string, from: number): number {
    const index = this.text.indexOf(character, from);
    return index < 0 ? this.text.length : index;
  }

  #closingQuote(opening: number): number {
    const codes = this.codes;
    const quote = codes[opening] === Char.DoubleQuote ? '"' : "'";
    for (let end = this.text.indexOf(quote, opening + 1); end >= 0; end = this.text.indexOf(quote, end + 1)) {
      let before = end - 1;
      while (codes[before] === Char.Backslash) before--;
      if ((end - before) & 1) return end;
    }
    throw this.error('unclosed-string', 'The string is not closed before the input ends');
  }

  #runEnd(start: number, asciiClass: Class): number {
    const codes = this.codes;
    let end = start | 0;
    while (codes[end] >= Char.FirstNonAscii || CLASSES[codes[end]] & asciiClass) end++;
    return end;
  }

  readIdentifier(): string {
    const start = this.position;
    this.position = this.#runEnd(start, Class.IdentifierPart);
    return this.text.slice(start, this.position);
  }

  readBinary(): Uint8Array {
    const start = this.position + 1;
    this.position = this.#runEnd(start, Class.BinaryWord);
    return decodeBase64(this.text, start, this.position);
  }

  /** A keyword has four letters or five, and the first has been seen. Without a loop, V8 folds the word into constants. */
  readKeyword(word: string, value: unknown): unknown {
    const { codes, position } = this;
    const last = word.length - 1;
    const isSpelled =
      codes[position + 1] === word.charCodeAt(1) &&
      codes[position + 2] === word.charCodeAt(2) &&
      codes[position + 3] === word.charCodeAt(3) &&
      codes[position + last] === word.charCodeAt(last);
    if (!isSpelled) this.fail();
    this.position = position + word.length;
    return value;
  }

  readNumber(): number | bigint {
    const codes = this.codes;
    const isNegative = codes[this.position] === Char.Minus;
    const digitsStart = isNegative ? this.position + 1 : this.position;
    let position = digitsStart;
    let short = 0;
    let code = codes[position];
    if (code === Char.Zero && isDigit(codes[position + 1])) this.flaw();
    for (const limit = position + INT32_DIGITS; code >= Char.Zero && code <= Char.Nine && position < limit; ) {
      short = (short * 10 + (code - Char.Zero)) | 0;
      code = codes[++position];
    }
    const digits = position - digitsStart;
    const endsHere = code === Char.Comma || code === Char.RightBrace || code === Char.RightBracket;
    if (!endsHere || digits === 0 || digits > this.summedDigits || (short === 0 && isNegative)) {
      return this.#readLongNumber(digitsStart, position, short);
    }
    this.position = position;
    return isNegative ? -short | 0 : short;
  }

  /** Reads on from the first digits. It is one function because V8 boxes each float that passes between two. */
  #readLongNumber(digitsStart: number, from: number, short: number): number | bigint {
    const { codes, position: start } = this;
    // Without `| 0` V8 does not know that these are numbers, and boxes the sum at every digit.
    let position = from | 0;
    let high = short | 0;
    let code = codes[position];
    for (; code >= Char.Zero && code <= Char.Nine; code = codes[++position]) high = high * 10 + (code - Char.Zero);
    const wholeEnd = position;
    if (wholeEnd === digitsStart) this.fail();

    let low = 0;
    let lowDigits = 0;
    let exponent = 0;
    if (code === Char.Dot) {
      // Each step of a sum in doubles waits for the one before, so long fractions go four digits at a time.
      for (position++; high < 1e11; position += 4) {
        const group = fourDigitsAt(codes, position);
        if (group < 0) break;
        high = high * 1e4 + group;
      }
      code = codes[position];
      for (; code >= Char.Zero && code <= Char.Nine && high < 1e14; code = codes[++position]) {
        high = high * 10 + (code - Char.Zero);
      }
      for (; code >= Char.Zero && code <= Char.Nine; code = codes[++position], lowDigits++) {
        low = low * 10 + (code - Char.Zero);
      }
      exponent = wholeEnd + 1 - position;
      if (exponent === 0) this.flaw();
    }
    if (code === Char.LowerE || code === Char.UpperE) {
      code = codes[++position];
      const sign = code === Char.Minus ? -1 : 1;
      if (code === Char.Minus || code === Char.Plus) code = codes[++position];
      if (!isDigit(code)) this.flaw();
      let written = 0;
      for (; code >= Char.Zero && code <= Char.Nine; code = codes[++position])
        written = written * 10 + (code - Char.Zero);
      exponent += sign * written;
    }
    this.position = position;

    const digits = wholeEnd - digitsStart;
    const isInteger = position === wholeEnd;
    if (isInteger && digits > this.summedDigits) return this.convertInteger(this.text.slice(start, position));
    const magnitude = isInteger ? high : composeFloat(high, low, lowDigits, exponent);
    if (digits > SAFE_DIGITS || Number.isNaN(magnitude)) return this.convertFloat(this.text.slice(start, position));
    return start < digitsStart ? -magnitude : magnitude;
  }

  /** These two get the numbers that cannot be summed digit by digit. */
  protected convertInteger(spelling: string): number | bigint {
    return decodeInteger(spelling, this.integers);
  }

  protected convertFloat(spelling: string): number {
    return Number(spelling);
  }

  predictKey(): string | undefined {
    const { units, position } = this;
    let known = this.lastKey.next;
    if (!known.isAt(units, position)) {
      known = this.lastKey.otherNext;
      if (!known.isAt(units, position)) {
        this.keyStart = position;
        return undefined;
      }
    }
    this.lastKey = known;
    this.surprises = 0;
    this.position = position + known.length;
    return known.key;
  }

  rememberKey(key: string): string {
    const known = this.shapes.learn(this.lastKey, key, this.depth, this.units, this.keyStart, this.position);
    this.lastKey = known;
    this.keyStart = -1;
    // An index, such as "1000", needs no hidden class, and a dictionary would more than double its object.
    if (!isDigit(key.charCodeAt(0))) this.surprises++;
    return known.length > 0 ? known.key : key;
  }

  protected enterObject(): void {
    const outer = this.lastKey;
    this.outerKeys[this.depth++] = outer;
    outer.inside ??= new KnownKey(this.shapes.unknownAt(this.depth - 1).inside?.next);
    this.lastKey = outer.inside;
  }

  protected leaveObject(): void {
    this.lastKey = this.outerKeys[--this.depth];
  }

  beginObject(): object {
    this.enterObject();
    return this.surprises < MANY_NEW_KEYS ? {} : emptyDictionary();
  }

  addMember(object: object, key: string, value: unknown, _size: number): void {
    if (this.lastKey.length > 0) (object as Members)[key] = value as Value;
    else setMember(object as Members, key, value as Value);
  }

  endObject(object: object, size: number): object {
    this.leaveObject();
    return noteObject(object, size);
  }

  beginArray(): number {
    return this.elements.count;
  }

  addElement(value: unknown): void {
    this.elements.add(value);
  }

  endArray(first: number): unknown[] {
    return this.elements.take(first);
  }
}
