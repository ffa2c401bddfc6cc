// IP addresses, host names (RFC 1123, and RFC 5892 for an `xn--` label) and mailboxes (RFC 5321).
const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const IPV4 = new RegExp(`^(?:${OCTET}\\.){3}${OCTET}$`);
const LONGEST_IPV6 = 45;
const LONGEST_NAME = 253;
/** An empty label, a hyphen at the end of one, a foreign character, or a label that is too long. */
const FLAW_IN_NAME = /^$|^[.-]|[.-]$|\.[.-]|-\.|[^A-Za-z\d.-]|(?:^|\.)[^.]{64}/;
const FLAW_IN_ATOMS = /^$|^\.|\.$|\.\.|[^\w!#$%&'*+/=?^`{|}~.-]/;

export const isIpv4 = (text: string) => IPV4.test(text);

export function isIpv6(text: string): boolean {
  if (text.length > LONGEST_IPV6) return false;
  // An IPv4 address may stand for the last two groups.
  const last = text.lastIndexOf(':') + 1;
  const halves = (isIpv4(text.slice(last)) ? `${text.slice(0, last)}0:0` : text).split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  const hasRightCount = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return hasRightCount && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

export function isHostname(text: string): boolean {
  if (text.length > LONGEST_NAME || FLAW_IN_NAME.test(text)) return false;
  if (!text.includes('--')) return true;
  const labels = text.toLowerCase().split('.');
  return labels.every((label) => !label.startsWith('xn--') || isUnicodeLabel(decodePunycode(label.slice(4))));
}

export function isEmail(text: string): boolean {
  const at = text.lastIndexOf('@');
  if (at < 0) return false;
  const [local, domain] = [text.slice(0, at), text.slice(at + 1)];
  if (local[0] === '"' ? !isQuoted(local) : FLAW_IN_ATOMS.test(local)) return false;
  if (domain[0] !== '[' || !domain.endsWith(']')) return isHostname(domain);
  return /^\[IPv6:/i.test(domain) ? isIpv6(domain.slice(6, -1)) : isIpv4(domain.slice(1, -1));
}

function isQuoted(text: string): boolean {
  let index = 1;
  while (index < text.length && text[index] !== '"') index += text[index] === '\\' ? 2 : 1;
  return index === text.length - 1 && !/[^ -~]/.test(text);
}

/** What RFC 5892 forbids in a label. The rules for joiners are loose: JavaScript knows no virama and no joining type. */
const FLAW_IN_LABEL = new RegExp(
  [
    '^[-\\p{M}]|-$|^..--',
    '[^-\\p{L}\\p{Mn}\\p{Mc}\\p{Nd}\\xb7\\u0375\\u05f3\\u05f4\\u06fd\\u06fe\\u0f0b\\u200c\\u200d\\u3007\\u30fb]',
    '(?![\\xdf\\u03c2\\u200c\\u200d])\\p{Changes_When_NFKC_Casefolded}',
    '[\\u0640\\u07fa\\u302e\\u302f\\u3031-\\u3035\\u303b]',
    '(?<!l)\\xb7|\\xb7(?!l)',
    '\\u0375(?!\\p{sc=Greek})',
    '(?<!\\p{sc=Hebrew})[\\u05f3\\u05f4]',
    '^(?!.*[\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Han}]).*\\u30fb',
    '^(?=.*[\\u0660-\\u0669]).*[\\u06f0-\\u06f9]',
    '(?<!\\p{Mn})\\u200d|(?<![\\p{Mn}\\p{sc=Arabic}\\p{sc=Syriac}\\p{sc=Mongolian}\\p{sc=Nko}])\\u200c',
  ].join('|'),
  'u',
);

function isUnicodeLabel(label: string | undefined): boolean {
  return label !== undefined && /[^ -~]/.test(label) && label === label.normalize() && !FLAW_IN_LABEL.test(label);
}

/** RFC 3492, for letters in lower case. After the last hyphen, each number says where to insert which character. */
function decodePunycode(text: string): string | undefined {
  const hyphen = text.lastIndexOf('-');
  const characters = [...text.slice(0, Math.max(hyphen, 0))];
  let [code, place, bias] = [128, 0, 72];
  for (let next = hyphen > 0 ? hyphen + 1 : 0, damping = 700; next < text.length; damping = 2) {
    let delta = 0;
    for (let weight = 1, level = 36; ; level += 36) {
      // The digits are a to z and then 0 to 9.
      const digit = (Number.parseInt(text.charAt(next++), 36) + 26) % 36;
      if (Number.isNaN(digit)) return undefined;
      const threshold = Math.min(Math.max(level - bias, 1), 26);
      delta += digit * weight;
      if (digit < threshold) break;
      weight *= 36 - threshold;
    }
    const places = characters.length + 1;
    code += Math.floor((place + delta) / places);
    if (code > 0x10ffff) return undefined;
    place = (place + delta) % places;
    characters.splice(place++, 0, String.fromCodePoint(code));

    delta = Math.floor(delta / damping);
    delta += Math.floor(delta / places);
    for (bias = 0; delta > 455; bias += 36) delta = Math.floor(delta / 35);
    bias += Math.floor((36 * delta) / (delta + 38));
  }
  return characters.join('');
}
