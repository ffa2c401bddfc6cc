import { Writable } from 'node:stream';
import { run } from '../../src/cli/run.js';

/** Runs the command line in this process. */
export async function struple(args, { stdin = '', isTTY = false, env = {} } = {}) {
  const output = { stdout: [], stderr: [] };
  const collect = (chunks) => {
    const write = (chunk, _encoding, done) => {
      chunks.push(Buffer.from(chunk));
      done();
    };
    return Object.assign(new Writable({ write }), { isTTY });
  };
  async function* input() {
    if (typeof stdin === 'string' || Buffer.isBuffer(stdin)) yield Buffer.from(stdin);
    else for await (const chunk of stdin) yield Buffer.from(chunk);
  }
  const streams = { stdin: input(), stdout: collect(output.stdout), stderr: collect(output.stderr), env };
  const status = await run(args, streams);
  const bytes = Buffer.concat(output.stdout);
  return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(output.stderr).toString() };
}
