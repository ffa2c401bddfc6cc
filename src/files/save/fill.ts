import type { FileHandle } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';

/** Gives the contents of a file, a piece at a time. */
export type Fill = (write: (data: string | Uint8Array) => Promise<void>) => Promise<void>;

/** The same contents as gzip. */
export function compressed(fill: Fill): Fill {
  return async (write) => {
    const gzip = createGzip();
    const writing = pipeline(gzip, async (chunks: AsyncIterable<Uint8Array>) => {
      for await (const chunk of chunks) await write(chunk);
    });
    const filling = fill(
      (data) => new Promise((resolve, reject) => gzip.write(data, (error) => (error ? reject(error) : resolve()))),
    );
    filling.then(
      () => gzip.end(),
      (error) => gzip.destroy(error),
    );
    await writing;
  };
}

export async function withFile(file: FileHandle, fill: Fill): Promise<void> {
  try {
    await fill((data) => file.writeFile(data));
  } finally {
    await file.close();
  }
}
