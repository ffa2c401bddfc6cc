import { isLineBreak, isWhiteSpace } from '../../grammar/characters.js';
import { characterAt, scanString } from '../../grammar/matchers.js';
import { type Diagnostic, type DiagnosticCode, errorAt } from '../text/errors.js';
import { LONGEST_ESCAPE } from '../text/strings.js';
import { codePointName, visible } from '../text/visible.js';
import { COLOUR_MESSAGE, isColourCode } from './intrusions.js';
import type { Lexeme } from './lexemes.js';
import { faultAt, type Situation, textName } from './situation.js';
import { Token } from './states.js';

const UNFINISHED_ESCAPE = /^(?:\\(?:u[0-9a-fA-F]{0,3})?)?$/;

/** The first fault in a string. One is enough: the backslashes of a Windows path are a single mistake. */
export function stringFault(situation: Situation, lexeme: Lexeme): Diagnostic | undefined {
  const { text } = situation;
  const { jsonOnly } = situation.settings;
  if (lexeme.token === Token.String && !jsonOnly) return undefined;
  const quote = text[lexeme.start];
  if (lexeme.token === Token.ForeignString) {
    const name = quote === '`' ? 'Backticks' : 'Curly quotes';
    const straight = jsonOnly ? '"' : `" or '`;
    return faultAt(situation, lexeme, 'wrong-quote', `${name} do not make a string: use straight quotes, ${straight}`);
  }
  if (jsonOnly && quote === "'") {
    return faultAt(situation, lexeme, 'not-json', 'Single quotes are not JSON: use double quotes');
  }

  const stop = scanString(text, lexeme.start, jsonOnly);
  if (text[stop] === quote) return undefined;
  const rest = text.slice(stop, stop + LONGEST_ESCAPE);
  if (UNFINISHED_ESCAPE.test(rest)) {
    situation.dependOn(text.length);
    return unclosedString(situation, lexeme);
  }
  const isEscape = rest[0] === '\\';
  if (isColourCode(situation, stop)) return errorAt(situation.placeAt(stop), 1, 'control-character', COLOUR_MESSAGE);
  const [code, message] = isEscape ? explainEscape(characterAt(rest, 1)) : explainControl(rest.charCodeAt(0));
  return errorAt(situation.placeAt(stop), isEscape ? 2 : 1, code, message);
}

export function unclosedString(situation: Situation, { start }: Lexeme): Diagnostic {
  const message = `The string is not closed before the ${textName(situation)} ends: add the closing ${situation.text[start]}`;
  return errorAt(situation.placeAt(start), 1, 'unclosed-string', message);
}

function explainEscape(letter: string): [DiagnosticCode, string] {
  if (letter === "'") return ['not-json', "The escape \\' is not JSON: write ' alone"];
  const literal = 'write \\\\ for a backslash';
  if (letter === 'u') return ['invalid-escape', `\\u must have four hex digits after it: add them, or ${literal}`];
  if (isLineBreak(letter.charCodeAt(0))) {
    return ['invalid-escape', `A backslash does not continue a line: remove it, or ${literal}`];
  }
  const byCode = /[x0-7v]/.test(letter) ? ', or \\u and four hex digits for a character' : '';
  return ['invalid-escape', `\\${visible(letter)} is not an escape: ${literal}${byCode}`];
}

function explainControl(code: number): [DiagnosticCode, string] {
  if (isLineBreak(code)) {
    return ['not-json', 'A line break in a string is not JSON: write \\n, or close the string on this line'];
  }
  if (isWhiteSpace(code)) return ['not-json', 'A raw tab in a string is not JSON: write \\t'];
  const name = codePointName(String.fromCharCode(code));
  return ['control-character', `The control character ${name} cannot stand raw in a string: write \\u${name.slice(2)}`];
}
