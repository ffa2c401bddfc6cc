// Explains a lexeme that cannot come where it does.
import { isQuote } from '../../grammar/characters.js';
import { characterAt } from '../../grammar/matchers.js';
import { type Diagnostic, errorAt } from '../text/errors.js';
import { contentStart, describePlace, type Place, START } from '../text/places.js';
import { codePointName } from '../text/visible.js';
import { intrusionFault } from './intrusions.js';
import { FENCE, isWord, type Lexeme, scanLexeme } from './lexemes.js';
import { BLANK, DASH, isBlank, lookAlikeToken, plainForm } from './look-alikes.js';
import { faultAt, looksLikeKey, type PlacedToken, type Situation, shown, textName } from './situation.js';
import { findSlip } from './slips.js';
import {
  closes,
  expectsColon,
  expectsComma,
  expectsKey,
  expectsValue,
  inArray,
  inBrackets,
  isPunctuation,
  isScalar,
  opens,
  State,
  Token,
} from './states.js';
import { keyInArray } from './word-faults.js';

export function misplaced(situation: Situation, lexeme: Lexeme): Diagnostic {
  const { state, text } = situation;
  const { token } = lexeme;
  const intrusion = intrusionFault(situation, lexeme);
  if (intrusion) return intrusion;
  if (token === Token.Comment) return commentFault(situation, lexeme);
  // One more character tells a slash from a comment, and a full stop from a number.
  if (/[/.]/.test(text.charAt(lexeme.start))) situation.dependOn(lexeme.start + 1);
  const previous = situation.previous();
  if (token === Token.End) return earlyEnd(situation, lexeme, previous);
  const brokenString = previous?.token === Token.String && brokenStringFault(situation, lexeme, previous);
  if (brokenString) return brokenString;
  if (token === Token.Stray) return strayFault(situation, lexeme);

  const found = describe(situation, lexeme);
  if (state === State.DocumentEnd) {
    return faultAt(
      situation,
      lexeme,
      'trailing-content',
      `Found ${found} after the document's end: ${afterEnd(token)}`,
    );
  }
  if (expectsColon(state)) {
    const advice = colonAdvice(situation, lexeme, previous);
    return faultAt(situation, lexeme, 'missing-colon', `Expected ":" after the key but found ${found}: ${advice}`);
  }
  if (previous?.token === Token.Colon && (token === Token.Comma || closes(token)))
    return missingValue(situation, lexeme);
  if (closes(token)) return closerFault(situation, lexeme, previous);
  if (token === Token.Comma) {
    return faultAt(situation, lexeme, 'extra-comma', `Expected ${expected(state)} before this comma: remove the comma`);
  }
  if (token === Token.Colon && state === State.ArrayComma) {
    return faultAt(situation, lexeme, 'unexpected-token', keyInArray(situation));
  }
  if (token !== Token.Colon && expectsComma(state)) {
    const advice = `add ","${otherThanComma(situation, lexeme, previous)}`;
    return faultAt(situation, lexeme, 'missing-comma', `A comma is missing before ${found}: ${advice}`);
  }
  if (opens(token) && state === State.ObjectKey) {
    const advice = `add one, or close the object opened at ${describePlace(situation.opener())} with "}"`;
    return faultAt(situation, lexeme, 'unexpected-token', `Expected a key but found ${found}: ${advice}`);
  }
  return faultAt(situation, lexeme, 'unexpected-token', `Expected ${expected(state)} but found ${found}`);
}

function commentFault(situation: Situation, lexeme: Lexeme): Diagnostic {
  const { text, state } = situation;
  if (text.startsWith(FENCE, lexeme.start)) {
    const message = `A Markdown fence is no part of the document: remove the ${FENCE} lines`;
    return faultAt(situation, lexeme, 'unexpected-character', message);
  }
  const mayBeValue = text[lexeme.start] === '#' && (state === State.ObjectValue || state === State.FragmentValue);
  const otherwise = mayBeValue ? 'if it is the value, put it in quotes' : 'keep the note in a member';
  return faultAt(situation, lexeme, 'comment', `Comments are not allowed: remove it, or ${otherwise}`);
}

/** A quote that touches the token before it may be a surplus one, or a closing one that has lost its partner. */
function isTouchingQuote(situation: Situation, lexeme: Lexeme, previous: PlacedToken | undefined): boolean {
  return (
    isQuote(situation.text.charCodeAt(lexeme.start)) && previous?.end.offset === situation.placeAt(lexeme.start).offset
  );
}

function colonAdvice(situation: Situation, lexeme: Lexeme, key: PlacedToken | undefined): string {
  if (lexeme.token === Token.Comma || closes(lexeme.token)) return 'give the key a value, as in key: 1';
  if (isTouchingQuote(situation, lexeme, key)) return "add the colon, or check the key's quotes";
  const isSecondWord = key?.token === Token.Identifier && situation.text[lexeme.start] >= 'A' && isWord(lexeme.token);
  return isSecondWord ? 'add the colon, or put a key of several words in quotes' : 'add the colon';
}

function otherThanComma(situation: Situation, lexeme: Lexeme, previous: PlacedToken | undefined): string {
  if (isTouchingQuote(situation, lexeme, previous)) return ', or check for a lost or doubled quote';
  if (isScalar(lexeme.token) || !isWord(lexeme.token) || looksLikeKey(situation, lexeme)) return '';
  if (previous?.token === Token.Binary) return ', or join the base64, which cannot hold white space';
  if (previous?.token === Token.String) return ', or if the string goes on, put a backslash before the quote in it';
  return previous && isWord(previous.token) ? ', or if it is all one text, put it in quotes' : '';
}

export function cutOff(situation: Pick<Situation, 'state' | 'opener' | 'isRecord'>, place: Place): Diagnostic {
  const [container, open, close] = brackets(situation.state);
  const opened = `opened with "${open}" at ${describePlace(situation.opener())}`;
  const message = `The ${textName(situation)} ends inside the ${container} ${opened}: it is cut off, or a "${close}" is missing`;
  return errorAt(place, 0, 'unexpected-end', message);
}

function brackets(state: State): [container: string, open: string, close: string] {
  return inArray(state) ? ['array', '[', ']'] : ['object', '{', '}'];
}

function earlyEnd(situation: Situation, lexeme: Lexeme, previous: PlacedToken | undefined): Diagnostic {
  situation.dependOn(lexeme.start);
  if (!previous) {
    const hasComments = scanLexeme(situation.text, contentStart(situation.text)).token === Token.Comment;
    const problem = hasComments ? 'has only comments' : 'is empty';
    return errorAt(START, 0, 'empty-input', `The input ${problem}: write a value, such as {} or null`);
  }
  if (inBrackets(situation.state)) return cutOff(situation, previous.end);
  if (previous.token === Token.Comma) return trailingComma(previous);
  const message = `The ${textName(situation)} ends where ${expected(situation.state)} should come`;
  return errorAt(previous.end, 0, 'unexpected-end', message);
}

export function missingValue(situation: Situation, next: Lexeme): Diagnostic {
  const message = `A value is missing before ${describe(situation, next)}: write one, or null`;
  return faultAt(situation, next, 'missing-value', message);
}

export function trailingComma(comma: PlacedToken): Diagnostic {
  return errorAt(comma.start, 1, 'trailing-comma', 'A trailing comma is not allowed: remove it');
}

/** Nonsense straight after a string usually means that the string did not end where its writer meant it to. */
function brokenStringFault(situation: Situation, lexeme: Lexeme, string: PlacedToken): Diagnostic | undefined {
  if (isForeignMark(situation.text, lexeme)) return undefined;
  const place = situation.placeAt(lexeme.start);
  if (string.end.line > string.start.line && string.end.line === place.line) {
    const problem = `The string on line ${string.start.line} is probably unclosed, as it runs on to line ${place.line}`;
    return errorAt(string.start, 1, 'unclosed-string', `${problem}: add its closing quote`);
  }
  const isText = isWord(lexeme.token) || lexeme.token === Token.Stray;
  if (!isText || string.end.offset !== place.offset || situation.state === State.DocumentEnd) return undefined;
  situation.dependOn(lexeme.end);
  const next = situation.text.charAt(lexeme.end);
  const isSeparator = lexeme.token === Token.Stray && /[;=.]/.test(situation.text[lexeme.start]);
  const isValue = isScalar(lexeme.token) || findSlip(situation.text.slice(lexeme.start, lexeme.end)) !== undefined;
  const isWholeValue = isValue && /^[,\]}\r\n]?$/.test(next);
  if (isSeparator || isWholeValue || looksLikeKey(situation, lexeme)) return undefined;
  const problem = `This quote ends the string opened at ${describePlace(string.start)}, yet text follows`;
  const quote = { ...place, offset: place.offset - 1, column: place.column - 1 };
  return errorAt(
    quote,
    1,
    'unescaped-quote',
    `${problem}: put a backslash before it, or close that string earlier with a straight, unescaped quote`,
  );
}

/** In `"x"，"y"` the character is the mistake, and the string before it is whole. */
function isForeignMark(text: string, lexeme: Lexeme): boolean {
  const character = text[lexeme.start];
  return isBlank(text, lexeme) || (lexeme.token === Token.Stray && character > '~' && /[\p{P}\p{Sm}]/u.test(character));
}

function closerFault(situation: Situation, lexeme: Lexeme, previous: PlacedToken | undefined): Diagnostic {
  const found = situation.text[lexeme.start];
  if (!inBrackets(situation.state)) {
    return faultAt(situation, lexeme, 'mismatched-bracket', `This "${found}" closes nothing: remove it, or open it`);
  }
  const [container, open, close] = brackets(situation.state);
  if (inArray(situation.state) === (lexeme.token === Token.RightBracket) && previous) return trailingComma(previous);
  const opened = `the ${container} opened with "${open}" at ${describePlace(situation.opener())}`;
  return faultAt(
    situation,
    lexeme,
    'mismatched-bracket',
    `Expected "${close}" to close ${opened} but found "${found}"`,
  );
}

function strayFault(situation: Situation, lexeme: Lexeme): Diagnostic {
  const { state } = situation;
  const character = characterAt(situation.text, lexeme.start);
  const name = codePointName(character);
  let message = `Expected ${expected(state)} but found "${character}"${character > '~' ? ` (${name})` : ''}`;
  if (character === '\ufeff') message = 'A byte-order mark (U+FEFF) may only start the input: remove this one';
  else if (character === '\u00a0') message = 'A no-break space (U+00A0) is not white space: use a plain space';
  else if (lookAlikeToken(character) !== Token.Stray) {
    const plain = plainForm(character);
    message = `The character "${character}" (${name}) only looks like "${plain}": write "${plain}"`;
  } else if (character === '(' && expectsValue(state)) message += ': write a list in [ ], and put text in quotes';
  else if (DASH.test(character)) message += ': write "-" for a minus sign, and put text in quotes';
  else if (character === '\0')
    message = 'Found a zero byte (U+0000): remove it, or if this is UTF-16 name the encoding';
  else if (BLANK.test(character)) message = `Found the invisible character ${name}: remove it, or use a plain space`;
  else if (expectsColon(state)) message += ': write ":" between a key and its value';
  else if (expectsComma(state)) message += ': write "," between items, and put text in quotes';
  else message += state === State.DocumentEnd ? ': remove it' : ': if it is text, put it in quotes';
  return faultAt(situation, lexeme, 'unexpected-character', message);
}

function afterEnd(token: Token): string {
  if (closes(token)) return 'it closes nothing, so remove it';
  if (token === Token.Colon) return 'if a key comes before it, put that key in quotes';
  if (token === Token.Comma) return 'remove it, or a surplus closing bracket before it, or put the values in an array';
  return 'put the values in an array, or read them as a sequence with --lines, or with select and its option multiple';
}

function expected(state: State): string {
  if (state === State.DocumentEnd) return 'the end of the input';
  if (expectsColon(state)) return '":"';
  if (expectsComma(state)) return `"," or ${inBrackets(state) ? `"${brackets(state)[2]}"` : 'the end of the input'}`;
  return expectsKey(state) ? 'a key' : 'a value';
}

function describe(situation: Situation, lexeme: Lexeme): string {
  if (isPunctuation(lexeme.token)) return `"${situation.text[lexeme.start]}"`;
  return isWord(lexeme.token) ? shown(situation, lexeme) : 'a string';
}
