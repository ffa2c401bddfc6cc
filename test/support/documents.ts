// Seeded documents in every spelling, with the value that each must give. Nothing here uses the library.
import type { Random } from '../../conformance/random.js';

export interface Sample {
  text: string;
  value: unknown;
}

const KEYS = ['a', 'b', 't', 'id', 'id_str', 'name', 'true', 'null', 'nullable', '__proto__', 'größe', '𝑥', '$', ''];
const ODD_KEYS = ['0', '12', 'a b', 'a:', 'toString', 'k'.repeat(60), "it's", '"', '\\', '\0', '\ud800'];
const CHARACTERS = [...'abc xyz01:,[]{}"\'\\/\b\f\n\r\t\0\u001f\u007fé€日🙂\u2028\ufeff', '\ud800', '\udfff'];
const ESCAPES: Record<string, string> = { '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't' };
const SPACES = [' ', '\n', '\r\n', '\t', '\r', '\n    '];

export function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[random(items.length)];
}

export function randomDocument(random: Random, isJson = random(3) === 0): Sample {
  const spacing = random(3);
  const space = () => (random(4) < spacing ? pick(random, SPACES) : '');
  const digits = (count: number) => Array.from({ length: count }, () => random(10)).join('');
  const whole = (most: number) => `${pick(random, ['', '', '-'])}${BigInt(digits(1 + random(most)))}`;

  function quoted(value: string): string {
    const quote = isJson || random(2) ? '"' : "'";
    const spell = (character: string): string => {
      const mayBeRaw = character >= ' ' || (!isJson && '\t\n'.includes(character));
      if (mayBeRaw && character !== quote && character !== '\\' && !/\p{Cs}/u.test(character) && random(12)) {
        return character === '\n' ? pick(random, ['\r\n', '\r\n', '\r']) : character;
      }
      const letter = ESCAPES[character] ?? ((isJson ? '"\\/' : `"'\\/`).includes(character) ? character : '');
      if (letter && random(4)) return `\\${letter}`;
      return character.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    };
    const body = [...value].map(spell).join('');
    return quote + (random(2) ? body : body.replace(/\r\n?/g, '\n')) + quote;
  }

  function scalar(): Sample {
    const kind = random(isJson ? 7 : 8);
    if (kind === 0)
      return pick(
        random,
        [true, false, null].map((value) => ({ text: `${value}`, value })),
      );
    if (kind <= 2) {
      const text = random(6) ? whole(kind === 1 ? 4 : 22) : `900719925474099${random(5)}`;
      return { text, value: Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text) };
    }
    if (kind === 3) {
      const exponent = random(3) ? '' : pick(random, ['e', 'E', 'e+', 'e-', 'E-']) + random(pick(random, [30, 280]));
      const text =
        whole(pick(random, [3, 18])) + (exponent && random(2) ? '' : `.${digits(1 + random(22))}`) + exponent;
      return { text, value: Number(text) };
    }
    if (kind <= 6) {
      const alphabet = kind === 4 ? CHARACTERS : CHARACTERS.slice(0, kind === 5 ? 9 : 18);
      const value = Array.from({ length: random(random(8) ? 8 : 150) }, () => pick(random, alphabet)).join('');
      return { text: quoted(value), value };
    }
    const value = Uint8Array.from({ length: random(9) }, () => random(256));
    return {
      text: `^${Buffer.from(value)
        .toString('base64')
        .replace(/=/g, pick(random, ['=', '']))}`,
      value,
    };
  }

  function members(count: number, depth: number): Sample {
    const entries = Array.from({ length: count }, () => {
      const key = pick(random, random(8) ? KEYS : ODD_KEYS);
      const isBare = !isJson && /^[$_\p{L}][\w\p{L}]*$/u.test(key) && random(4);
      const { text, value } = anyValue(depth);
      return { key, value, text: `${space()}${isBare ? key : quoted(key)}${space()}:${text}` };
    });
    const value = Object.fromEntries(entries.map(({ key, value }) => [key, value]));
    return { text: entries.map(({ text }) => text).join() || space(), value };
  }

  function container(depth: number): Sample {
    if (random(2)) {
      const { text, value } = members(random(5), depth - 1);
      return { text: `{${text}}`, value };
    }
    const elements = Array.from({ length: random(5) }, () => anyValue(depth - 1));
    return {
      text: `[${elements.map(({ text }) => text).join() || space()}]`,
      value: elements.map(({ value }) => value),
    };
  }

  function anyValue(depth: number): Sample {
    const { text, value } = random(5) < depth ? container(depth) : scalar();
    return { text: space() + text + space(), value };
  }

  return !isJson && random(6) === 0 ? members(1 + random(3), 3) : anyValue(4);
}
