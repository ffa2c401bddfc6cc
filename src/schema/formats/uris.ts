// URIs (RFC 3986), their templates (RFC 6570), and the URLs that people type.
import { isIpv4, isIpv6 } from './hosts.js';

const SCHEME = /^[A-Za-z][A-Za-z\d+.-]*:/;
const BAD_ESCAPE = '%(?![\\dA-Fa-f]{2})';
const PLAIN = "\\w.~!$&'()*+,;=%";
const FLAW_IN_FRAGMENT = new RegExp(`[^${PLAIN}:@/?-]|${BAD_ESCAPE}`);
const FLAW_IN_USER = new RegExp(`[^${PLAIN}:-]|${BAD_ESCAPE}`);
const FUTURE_ADDRESS = /^v[\da-f]+\.[\w.~!$&'()*+,;=:-]+$/i;

const FLAW_IN_LITERAL = new RegExp(`[\\0- "<>\\\\^\`{|}\\x7f-\\x9f]|${BAD_ESCAPE}`);
const FLAW_IN_VARIABLE = new RegExp(`^$|^\\.|\\.$|\\.\\.|[^\\w.%]|${BAD_ESCAPE}`);

/** A path and a query have the same characters. */
export const isUriFragment = (text: string) => !FLAW_IN_FRAGMENT.test(text);
export const isUri = (text: string) => SCHEME.test(text) && isUriReference(text);

export function isUriReference(text: string): boolean {
  let rest = text.replace(SCHEME, '');
  // Without a scheme, a colon in the first segment would be taken for the end of one.
  if (rest.length === text.length && /^[^/?#:]*:/.test(text)) return false;
  if (rest.startsWith('//')) {
    const end = indexOrEnd(rest.slice(2), /[/?#]/) + 2;
    if (!isAuthority(rest.slice(2, end))) return false;
    rest = rest.slice(end);
  }
  const hash = indexOrEnd(rest, /#/);
  return isUriFragment(rest.slice(0, hash)) && isUriFragment(rest.slice(hash + 1));
}

function indexOrEnd(text: string, pattern: RegExp): number {
  const index = text.search(pattern);
  return index < 0 ? text.length : index;
}

function isAuthority(text: string): boolean {
  const at = text.indexOf('@');
  if (at > 0 && FLAW_IN_USER.test(text.slice(0, at))) return false;
  const host = text.slice(at + 1).replace(/:\d*$/, '');
  if (host[0] !== '[' || !host.endsWith(']')) return !host.includes(':') && !FLAW_IN_USER.test(host);
  return isIpv6(host.slice(1, -1)) || FUTURE_ADDRESS.test(host.slice(1, -1));
}

/** An address on the web or for FTP. Unlike a URI it has a host, and may have any letters, and any path without a space. */
export function isUrl(text: string): boolean {
  const [, authority] = /^(?:https?|ftp):\/\/([^/?#]*)/i.exec(text) ?? [];
  if (authority === undefined || /[\s\p{Cc}]/u.test(text)) return false;
  const host = authority.slice(authority.lastIndexOf('@') + 1).replace(/:\d{1,5}$/, '');
  if (host[0] === '[') return host.endsWith(']') && isIpv6(host.slice(1, -1));
  if (/^[\d.]*$/.test(host)) return isIpv4(host);
  return !/^[.-]|-$|\.[.-]|-\.|[^\w.\xa1-\uffff-]/.test(host);
}

export function isUriTemplate(text: string): boolean {
  for (let from = 0; ; ) {
    const open = text.indexOf('{', from);
    if (FLAW_IN_LITERAL.test(text.slice(from, open < 0 ? text.length : open))) return false;
    if (open < 0) return true;
    from = text.indexOf('}', open) + 1;
    if (from === 0) return false;
    const variables = text.slice(open + 1, from - 1).replace(/^[+#./;?&=,!@|]/, '');
    for (const [, name] of `,${variables}`.matchAll(/,([^,]*)/g)) {
      if (FLAW_IN_VARIABLE.test(name.replace(/(?:\*|:[1-9]\d{0,3})$/, ''))) return false;
    }
  }
}
