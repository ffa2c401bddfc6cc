/** After a space, these start something new: a comment, a container, a string, or the next member. */
const NEXT_ITEM = /^(?:\/[/*]|[#[{"']|\w+: )/;
const LONGEST_NEXT_KEY = 24;

/**
 * Where unquoted text ends: at a comma, a closing bracket, a comment or the end of its line, and for a key at a colon.
 * So `two words`, a URL and `new Date(1, 2)` are one mistake each.
 */
export function findBareEnd(text: string, from: number, isKey: boolean, spansSpaces: boolean): number {
  let depth = 0;
  let end = from;
  for (let index = from; index < text.length; index++) {
    const character = text[index];
    if (character === '\n' || character === '\r') break;
    if (character === ' ' || character === '\t') {
      const next = text.slice(index + 1, index + (isKey ? 3 : LONGEST_NEXT_KEY));
      if (depth === 0 && (!spansSpaces || NEXT_ITEM.test(next))) break;
      continue;
    }
    if (depth === 0 && (',]}'.includes(character) || (isKey && character === ':'))) break;
    if ('([{'.includes(character)) depth++;
    else if (depth > 0 && ')]}'.includes(character)) depth--;
    end = index + 1;
  }
  return end;
}
