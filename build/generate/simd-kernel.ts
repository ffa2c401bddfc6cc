import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import { Char, Class } from '../../grammar/characters.js';
import { Size } from '../../src/kernel/layout.js';
import { TOKEN_NUMBERS } from './states.js';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const FOLDER = 'src/kernel/assembly';

/** The kernel imports these as `constants.js`, since their own files are not AssemblyScript. */
function constantsModule(): string {
  // @ts-expect-error The generator runs under tsx, where a `const enum` is an object like any other.
  const enums = Object.entries({ Char, Class, Token: TOKEN_NUMBERS }).map(([name, members]) => {
    const numbered = Object.entries(members).filter(([, value]) => typeof value === 'number');
    return `export const enum ${name} { ${numbered.map((member) => member.join(' = ')).join(', ')} }`;
  });
  return enums.join('\n');
}

function readSource(path: string): string | null {
  if (path === `${FOLDER}/constants.ts`) return constantsModule();
  if (!path.endsWith('.ts') || !existsSync(ROOT + path)) return null;
  const entry = readFileSync(`${ROOT}${FOLDER}/kernel.ts`, 'utf8');
  // The helpers must be inlined, but that decorator is not TypeScript, and the linter could not read the files.
  return readFileSync(ROOT + path, 'utf8')
    .replace(/^(?:export )?function (\w+)/gm, (line, name) =>
      new RegExp(`[{,] ${name}(?:,| })`).test(entry) ? line : `@inline ${line}`,
    )
    .replaceAll(".js';", "';");
}

/** Compiles the kernel, and gives a module that holds it as base64. */
export async function emitSimdKernel(): Promise<string> {
  let binary: Uint8Array | undefined;
  const flags = `--enable simd --runtime stub --optimizeLevel 3 --noAssert --initialMemory ${Size.Pages}`.split(' ');
  const { error, stderr } = await asc.main([`${FOLDER}/kernel.ts`, '--outFile', 'kernel.wasm', ...flags], {
    readFile: readSource,
    listFiles: () => [],
    writeFile(_name, contents) {
      binary = contents as Uint8Array;
    },
  });
  if (error || !binary) throw new Error(`The kernel does not compile: ${stderr.toString()}`);
  const base64 = Buffer.from(binary).toString('base64');
  const lines = (base64.match(/.{1,112}/g) ?? []).map((line) => `  '${line}'`);
  return `/** ${FOLDER} as WebAssembly, in base64. */\nexport const SIMD_KERNEL: string =\n${lines.join(' +\n')};\n`;
}
