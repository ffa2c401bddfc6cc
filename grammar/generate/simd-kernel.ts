import { readFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

/** Older browsers refuse to compile a larger module synchronously on the main thread. */
const LARGEST_MODULE = 4096;

/** Compiles the kernel, and gives a module that holds it as base64. */
export async function emitSimdKernel(): Promise<string> {
  const source = readFileSync(new URL('simd/kernel.ts', import.meta.url), 'utf8');
  // The helpers must be inlined, but that decorator is not TypeScript, and the linter could not read the file.
  const inlined = source.replace(/^function /gm, '@inline function ');
  const options = { enable: ['simd'], runtime: 'stub', optimizeLevel: 3, noAssert: true, initialMemory: 3 };
  const { error, stderr, binary } = await asc.compileString(inlined, options);
  if (error || !binary) throw new Error(`The kernel does not compile: ${stderr.toString()}`);
  if (binary.length > LARGEST_MODULE) throw new Error(`The kernel has grown to ${binary.length} bytes`);
  const lines = (
    Buffer.from(binary)
      .toString('base64')
      .match(/.{1,112}/g) ?? []
  ).map((line) => `  '${line}'`);
  return `/** grammar/generate/simd/kernel.ts as WebAssembly, in base64. */\nexport const SIMD_KERNEL: string =\n${lines.join(' +\n')};\n`;
}
