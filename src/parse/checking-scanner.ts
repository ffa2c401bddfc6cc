import { Char, isShortEscape, isWhiteSpace } from '../../grammar/characters.js';
import { hexUnitAt, matchBinary, matchIdentifier, scanString } from '../../grammar/matchers.js';
import type { DocumentSettings } from '../diagnose/settings.js';
import { hasTooManyDigits } from '../text/limits.js';
import { LONGEST_ESCAPE } from '../text/strings.js';
import { Shapes } from './shapes.js';
import { TrustedScanner } from './trusted-scanner.js';

/** Thrown to leave the rules. It is no `Error`, because making a stack trace costs more than parsing a message. */
const DOUBT = Symbol('doubt');

// A known key is not checked again. So each dialect has its own table, which holds only what that dialect has accepted.
let strupleShapes: Shapes | undefined;
let jsonShapes: Shapes | undefined;

function shapesOf(jsonOnly: boolean): Shapes {
  if (jsonOnly) jsonShapes ??= new Shapes();
  else strupleShapes ??= new Shapes();
  return (jsonOnly ? jsonShapes : strupleShapes) as Shapes;
}

/** No text is long enough to reach a larger limit. */
function small(limit: number): number {
  return Math.min(limit, 0x3fffffff) | 0;
}

/**
 * Reads what the trusted scanner reads, and gives up at anything that may be a mistake or past a limit. It never says
 * what or where: the diagnosis does that, and it may find the text valid after all.
 */
export class CheckingScanner extends TrustedScanner {
  private readonly settings: DocumentSettings;
  // What is consulted for each token is copied here, as small integers where it counts, which V8 reads fastest.
  private readonly jsonOnly: boolean;
  private readonly checksKeys: boolean;
  private readonly maxKeys: number;
  private levelsLeft: number;
  private containersLeft: number;

  constructor(text: string, settings: DocumentSettings) {
    super(text, settings.integers, false, shapesOf(settings.jsonOnly));
    this.settings = settings;
    this.jsonOnly = settings.jsonOnly;
    this.checksKeys = settings.refusePrototypeKeys || settings.refuseDuplicates;
    this.maxKeys = small(settings.maxKeys);
    this.levelsLeft = small(settings.maxDepth);
    this.containersLeft = small(settings.maxContainers);
    this.summedDigits = Math.min(this.summedDigits, small(settings.maxIntegerDigits));
  }

  override fail(): never {
    throw DOUBT;
  }

  override error(): never {
    throw DOUBT;
  }

  protected override flaw(): void {
    throw DOUBT;
  }

  override beyondJson(): void {
    if (this.jsonOnly) throw DOUBT;
  }

  protected override skipWhiteSpace(): number {
    const { codes } = this;
    let { position } = this;
    let code = codes[position];
    while (isWhiteSpace(code)) code = codes[++position];
    this.position = position;
    return code;
  }

  protected override passString(): number {
    const { codes, text, position: opening } = this;
    const jsonOnly = this.jsonOnly;
    if (codes[opening] === Char.SingleQuote) this.beyondJson();
    const end = super.passString();
    this.mayHoldReturn = this.units.mayHoldControl(opening, end);
    if (this.mayHoldReturn) return scanString(text, opening, jsonOnly) === end ? end : this.fail();
    for (let at = this.firstBackslash(opening); at >= 0 && at < end; ) {
      if (isShortEscape(codes[at + 1], jsonOnly)) at += 2;
      else if (codes[at + 1] === Char.LowerU && hexUnitAt(text, at + 2) >= 0) at += LONGEST_ESCAPE;
      else throw DOUBT;
      if (codes[at] !== Char.Backslash) at = text.indexOf('\\', at);
    }
    return end;
  }

  override readIdentifier(): string {
    const start = this.position;
    const end = matchIdentifier(this.text, start);
    if (end < 0) throw DOUBT;
    this.position = end;
    return this.text.slice(start, end);
  }

  override readBinary(): Uint8Array {
    const end = matchBinary(this.text, this.position);
    if (end < 0 || --this.containersLeft < 0) throw DOUBT;
    const bytes = super.readBinary();
    if (this.position !== end) throw DOUBT;
    return bytes;
  }

  protected override convertInteger(spelling: string): number | bigint {
    if (hasTooManyDigits(spelling, 0, spelling.length, this.settings)) throw DOUBT;
    const integer = super.convertInteger(spelling);
    return integer === Infinity || integer === -Infinity ? this.fail() : integer;
  }

  protected override convertFloat(spelling: string): number {
    const float = super.convertFloat(spelling);
    return Number.isFinite(float) ? float : this.fail();
  }

  protected open(): void {
    if (--this.levelsLeft < 0 || --this.containersLeft < 0) throw DOUBT;
  }

  protected close(): void {
    this.levelsLeft++;
  }

  override beginObject(): object {
    this.open();
    return super.beginObject();
  }

  override addMember(object: object, key: string, value: unknown, size: number): void {
    this.checkKey(key, size);
    super.addMember(object, key, value, size);
  }

  protected checkKey(key: string, size: number): void {
    if (size > this.maxKeys) throw DOUBT;
    // Whether `prototype` is inside `constructor` is for the diagnosis to say.
    if (this.checksKeys && this.settings.refusePrototypeKeys && (key === '__proto__' || key === 'prototype'))
      throw DOUBT;
  }

  override endObject(object: object, size: number): object {
    if (this.checksKeys && this.settings.refuseDuplicates && size > 1 && Object.keys(object).length < size) throw DOUBT;
    this.close();
    return super.endObject(object, size);
  }

  override beginArray(): number {
    this.open();
    return super.beginArray();
  }

  override endArray(first: number): unknown[] {
    this.close();
    return super.endArray(first);
  }
}
