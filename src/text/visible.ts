// Controls, lone surrogates, line separators, and format characters such as the ones that reverse a line's direction.
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/gu;
const QUOTED_LENGTH = 40;

export function codePointName(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Text that is safe to print on one line of a terminal. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : `<${codePointName(character)}>`;
  });
}

/** A piece of the user's text, short and safe enough for a message. */
export function clipped(text: string): string {
  return text.length > QUOTED_LENGTH ? `${visible(text.slice(0, QUOTED_LENGTH))}…` : visible(text);
}

/** What kind of thing a caller passed, for a message. */
export function describeArgument(value: unknown): string {
  if (typeof value === 'string') return `'${clipped(value)}'`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return `an object of type ${Object.prototype.toString.call(value).slice(8, -1)}`;
}

/** Makes controls visible, but for tabs, line ends, and the joiners that emoji and some scripts are spelled with. */
export function visibleLines(text: string): string {
  return text.replace(/[^\t\n\r\u200c-\u200d]+|\r(?!\n)/g, visible);
}
