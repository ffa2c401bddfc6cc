// What the page of Struple's own grammar says beside each diagram.

export const RULE_DESCRIPTIONS: Partial<Record<string, string>> = {
  document: 'A whole text. It is a fragment if it opens with a key and a colon, and otherwise one value.',
  fragment: 'An object without its braces. Only a whole document can be one.',
  member: 'One entry of an object. Where a key is repeated, the last value stands.',
  key: 'A key needs no quotes if it is an identifier. Here true, false and null are names like any other.',
  value: "JSON's values, and binary. A bare word other than true, false and null is never a value.",
  object: 'Members between braces, with no comma after the last.',
  array: 'Values between brackets, with no comma after the last.',
};

export const TOKEN_DESCRIPTIONS: Partial<Record<string, string>> = {
  string:
    'Text in either kind of quote. A tab or a line break may be typed as it is, and a typed CRLF or CR reads as LF.',
  integer: 'A number with no fraction and no exponent. It is exact, even beyond the range of a double.',
  float: 'A number with a fraction or an exponent. It reads as the nearest double.',
  binary: 'Bytes, as a caret and standard base64, with all of its padding or none. A caret alone is zero bytes.',
  identifier: "A bare key, by Unicode's rule for identifiers. It has no escapes.",
};
