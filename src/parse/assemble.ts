import { type OpenerToken, type ScalarToken, Token, unhandled } from '../syntax/states.js';
import { decodeBase64 } from '../text/base64.js';
import { decodeInteger } from '../text/numbers.js';
import type { IntegerMode } from '../text/options.js';
import { decodeString } from '../text/strings.js';
import { type Members, setMember, type Value } from '../text/value.js';
import { walkValues } from './walk-values.js';

/** The value of any valid text, also where the generated rules give up: in JSONC, or nested too deep for the stack. */
export function assemble(text: string, integers: IntegerMode): Value {
  const holder: Value[] = [];
  walkValues<Value>(text, holder, (parent, step, { token, start, end }) => {
    const value = valueOfToken(token, text.slice(start, end), integers);
    if (Array.isArray(parent)) parent.push(value);
    else setMember(parent as Members, step as string, value);
    return value;
  });
  return holder[0];
}

/** The value that a token starts. An opening bracket gives an empty container. */
export function valueOfToken(first: Token, spelling: string, integers: IntegerMode): Value {
  const token = first as ScalarToken | OpenerToken;
  switch (token) {
    case Token.LeftBrace:
      return {};
    case Token.LeftBracket:
      return [];
    case Token.String:
      return decodeString(spelling.slice(1, -1));
    case Token.Integer:
      return decodeInteger(spelling, integers);
    case Token.Float:
      return Number(spelling);
    case Token.Binary:
      return decodeBase64(spelling, 1, spelling.length);
    case Token.True:
      return true;
    case Token.False:
      return false;
    case Token.Null:
      return null;
    default:
      return unhandled(token);
  }
}
