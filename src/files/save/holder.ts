// Names the thread that holds a lock, so that a writer who waits can tell whether that thread still runs.
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

/** The machine, the process, on Linux the thread and the time of its start, and a random part. */
const HOLDER = /^([0-9a-f]+)-(\d+)-(\d+)-(\d+)-[0-9a-f-]{36}$/;

interface Identity {
  /** Two writers that share this see the same process ids. Two containers do not. */
  machine: string;
  thread: string;
  start: string;
}

let own: Identity | undefined;

/** A new name for each lock that this thread takes. */
export function holderName(): string {
  const { machine, thread, start } = identity();
  return [machine, process.pid, thread, start, crypto.randomUUID()].join('-');
}

export function isHolderName(name: string): boolean {
  return HOLDER.test(name);
}

/** `'unknown'` is for a holder on another machine, one that is suspended, or a process id that may have been reused. */
export function stateOfHolder(name: string): 'running' | 'ended' | 'unknown' {
  const [, machine, pid, thread, start] = HOLDER.exec(name) ?? [];
  if (machine !== identity().machine) return 'unknown';
  if (!processExists(Number(pid))) return 'ended';
  // Other systems have no /proc, and Linux may hide another user's processes there.
  if (thread === '0' || !threadStatus(`/proc/${pid}`)) return 'unknown';
  const status = threadStatus(`/proc/${pid}/task/${thread}`);
  if (status?.start !== start || /[ZX]/.test(status.state)) return 'ended';
  return /[Tt]/.test(status.state) ? 'unknown' : 'running';
}

/** FNV-1a, in hexadecimal. */
export function shortHash(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16);
}

function identity(): Identity {
  own ??= linuxIdentity() ?? {
    // Without /proc, nothing tells one Linux container from another of the same host name.
    machine: shortHash(process.platform === 'linux' ? crypto.randomUUID() : hostname()),
    thread: '0',
    start: '0',
  };
  return own;
}

/** The calls are synchronous, or `thread-self` would be a thread of Node's pool. */
function linuxIdentity(): Identity | undefined {
  try {
    const [pid, , thread] = readlinkSync('/proc/thread-self').split('/');
    const machine = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8') + readlinkSync('/proc/self/ns/pid');
    const status = threadStatus('/proc/thread-self');
    return status && Number(pid) === process.pid
      ? { machine: shortHash(machine), thread, start: status.start }
      : undefined;
  } catch {
    return undefined;
  }
}

function threadStatus(folder: string): { state: string; start: string } | undefined {
  try {
    const line = readFileSync(`${folder}/stat`, 'latin1');
    // These follow the program's name, which is in brackets and may hold any character.
    const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
    return { state: fields[0], start: fields[19] };
  } catch {
    return undefined;
  }
}

function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
