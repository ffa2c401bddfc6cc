/** Where the elements of a streamed array come from. */
export type Items = (Iterator<unknown> | AsyncIterator<unknown>) & {
  /** Closes the source while a `next` is pending. `return` would wait its turn behind that, perhaps for ever. */
  abort?(): void;
};

interface WebStream {
  getReader(): { read(): Promise<IteratorResult<unknown>>; cancel(): Promise<void>; releaseLock(): void };
}

export function asyncItems(source: AsyncIterable<unknown> & Partial<WebStream & { destroy(): void }>): Items {
  if (typeof source.getReader === 'function') return webItems(source as WebStream);
  const iterator = source[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    return: async () => (await iterator.return?.()) ?? { done: true, value: undefined },
    // A Node stream.
    abort: () => (typeof source.destroy === 'function' ? source.destroy() : undefined),
  };
}

/** Through a reader, whose `cancel` does not wait for a pending `read`. */
function webItems(stream: WebStream): Items {
  const reader = stream.getReader();
  return {
    async next() {
      const item = await reader.read();
      if (item.done) reader.releaseLock();
      return item;
    },
    async return() {
      await reader.cancel().finally(() => reader.releaseLock());
      return { done: true, value: undefined };
    },
  };
}
