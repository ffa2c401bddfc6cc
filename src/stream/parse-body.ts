// Gathers an untrusted body under a limit, and hands it to `parse`.

import { parse } from '../bytes/tape/parse.js';
import { encodeText } from '../bytes/utf8.js';
import { type ParseOptions, type ParseSettings, parseSettings } from '../parse/settings.js';
import {
  askSchema,
  type OptionsGiving,
  placeIssues,
  readIssues,
  type StandardSchema,
} from '../parse/standard-schema.js';
import { decodeInput, detectEncoding, encodingName, inputOf } from '../text/encoding.js';
import { errorAt, ParseError, ValueError } from '../text/errors.js';
import { limitError } from '../text/limits.js';
import { START } from '../text/places.js';
import { forgetLastMatch } from '../text/strings.js';
import type { InputLike, Value } from '../text/value.js';
import { AsyncFeed, type AsyncSource, type WebReadable } from './feeds.js';

/** The part of a `Request` or a `Response` that is used. */
export interface WebMessage {
  /** `null` if there is no body. */
  readonly body: AsyncSource | null;
  /** Whether the body has been read. */
  readonly bodyUsed: boolean;
}

/** The part of a `Blob` or a `File` that is used. */
export interface WebBlob {
  /** Gives its bytes. */
  stream(): WebReadable;
}

/** What {@link parseBody} reads. `null` is the `body` of a message that has none. */
export type BodySource = WebMessage | WebBlob | AsyncSource | null;

/**
 * Reads an untrusted body and checks its value against a schema, which may be asynchronous.
 *
 * @returns The schema's output.
 */
export function parseBody<Output>(
  body: BodySource,
  options: ParseOptions & Record<'schema', StandardSchema<Output>>,
): Promise<Output>;
/**
 * Reads an untrusted body, and parses it as {@link parse} does. `maxLength` acts while the bytes arrive, and the source
 * is then closed. Bytes must be UTF-8, unless `encoding` is given.
 *
 * @throws {@link ParseError} for a mistake in the body, and the source's own error if that fails.
 * @example
 * await parseBody(new Response('{"id": 9007199254740993}'), { maxLength: 1000 }); // => { id: 9007199254740993n }
 */
export function parseBody<T = Value>(body: BodySource, options?: OptionsGiving<ParseOptions, T>): Promise<T>;
/** The same, where it is known only at run time whether there is a schema. */
export function parseBody(body: BodySource, options?: ParseOptions): Promise<Value>;
export async function parseBody(body: BodySource, options?: ParseOptions): Promise<unknown> {
  const feed = new AsyncFeed(sourceOf(body));
  let settings: ParseSettings;
  let input: string | Uint8Array;
  try {
    settings = parseSettings(options);
    if (settings.encoding !== undefined) encodingName(settings.encoding);
    const chunks = new Chunks(settings.maxLength);
    input = await feed.until(chunks, () => chunks.whole);
  } finally {
    await feed.abandon();
  }

  const { schema, encoding, maxDiagnostics } = settings;
  if (typeof input !== 'string' && encoding === undefined && detectEncoding(input, undefined).name !== 'utf-8') {
    const message = 'The body is UTF-16, and must be UTF-8 unless the encoding option says otherwise';
    throw new ParseError(errorAt(START, 0, 'invalid-encoding', message));
  }
  const value = parse(input, { ...options, schema: undefined });
  if (!schema) return value;
  try {
    const result = await askSchema(schema, value);
    if (!result.issues) return result.value;
    const errors = placeIssues(decodeInput(input, encoding).text, readIssues(result.issues), maxDiagnostics);
    throw new ParseError(errors[0], errors.slice(1, maxDiagnostics));
  } finally {
    forgetLastMatch();
  }
}

function sourceOf(body: BodySource): AsyncSource {
  if (body === null) return '';
  const { bodyUsed, body: stream, stream: open }: Partial<WebMessage & WebBlob> = Object(body);
  if (bodyUsed) throw new ValueError('invalid-argument', 'The body has already been read');
  if (bodyUsed === undefined) return typeof open === 'function' ? open.call(body) : (body as AsyncSource);
  // A `Request` has no `body` in some browsers.
  return stream === undefined ? laterBytes(body as unknown as Response) : (stream ?? '');
}

async function* laterBytes(message: Pick<Response, 'arrayBuffer'>): AsyncGenerator<Uint8Array> {
  yield new Uint8Array(await message.arrayBuffer());
}

/** Copies each chunk, as its source may reuse it. Strings stay text, unless bytes come with them. */
class Chunks {
  /** Set when the source has ended. */
  whole: string | Uint8Array | undefined;
  #text = '';
  #bytes = new Uint8Array(0);
  #length = 0;

  constructor(private readonly maxLength: number) {}

  push(source: InputLike): void {
    const given = inputOf(source);
    if (given.length === 0) return;
    if (this.#text !== '' && typeof given !== 'string') {
      const text = this.#text;
      [this.#text, this.#length] = ['', 0];
      this.push(encodeText(text));
    }
    const chunk = typeof given === 'string' && this.#bytes.length > 0 ? encodeText(given) : given;
    const length = this.#length + chunk.length;
    if (length > this.maxLength) throw new ParseError(limitError('maxLength', this.maxLength, START, 0));
    if (typeof chunk === 'string') this.#text += chunk;
    else {
      if (length > this.#bytes.length) this.#grow(Math.min(Math.max(length, 2 * this.#length), this.maxLength));
      this.#bytes.set(chunk, this.#length);
    }
    this.#length = length;
  }

  finish(): void {
    this.whole = this.#bytes.length > 0 ? this.#bytes.subarray(0, this.#length) : this.#text;
  }

  #grow(size: number): void {
    const larger = new Uint8Array(size);
    larger.set(this.#bytes.subarray(0, this.#length));
    this.#bytes = larger;
  }
}
