import { on } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { Source } from '../../bytes/source.js';
import { ARCHIVE_PATH, type Command, type FromThread, type Mailbox, type Output } from './protocol.js';

const MAILBOX_BYTES = 1 << 20;
/** WebAssembly's memory comes back only when its thread ends. Starting one costs more than a small archive does. */
const BYTES_FOR_A_THREAD = 1 << 24;

interface Thread {
  worker: Worker;
  mailbox: Mailbox;
  bytesMoved: number;
}

let idle: Thread | undefined;

function takeThread(): Thread {
  const thread = idle;
  idle = undefined;
  if (thread) return thread;
  const mailbox = {
    answer: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
    bytes: new Uint8Array(new SharedArrayBuffer(MAILBOX_BYTES)),
  };
  const script = createRequire(import.meta.url).resolve('#seven-zip');
  // The flags of the caller's process, such as --input-type, may not suit a thread.
  return { worker: new Worker(script, { workerData: mailbox, execArgv: [] }), mailbox, bytesMoved: 0 };
}

/** One command of 7-Zip on `source`. It goes no further than its output is read, and stops when the loop is left. */
export async function* runSevenZip(source: Source, args: string[]): AsyncGenerator<Output> {
  const thread = takeThread();
  const { worker, mailbox } = thread;
  const answer = (bytesRead: number) => {
    Atomics.store(mailbox.answer, 0, bytesRead);
    Atomics.notify(mailbox.answer, 0);
  };
  const joined = valueJoiner();
  let isDone = false;
  try {
    const messages = on(worker, 'message') as AsyncIterable<[FromThread]>;
    worker.ref();
    worker.postMessage({ args: [...args, '-bso2', '-bsp0', ARCHIVE_PATH], size: source.size } satisfies Command);
    for await (const [message] of messages) {
      if (message.type === 'read') {
        const bytes = await source.read(message.offset, message.length);
        mailbox.bytes.set(bytes);
        answer(bytes.length);
        continue;
      }
      isDone = message.type === 'done';
      if (!isDone) answer(0);
      // A run that its reader has forgotten must not keep the process alive.
      worker.unref();
      for (const piece of message.pieces) {
        thread.bytesMoved += piece.length;
        const output = typeof piece === 'string' ? joined(piece) : piece;
        if (output !== undefined) yield output;
      }
      if (isDone) break;
      worker.ref();
    }
  } finally {
    if (isDone && !idle && thread.bytesMoved < BYTES_FOR_A_THREAD) idle = thread;
    else await worker.terminate();
  }
}

/**
 * 7-Zip prints a value of several lines, such as a comment, between lines of one brace. What is in it can look like
 * anything else, so it is passed on as one line that begins with the brace.
 */
function valueJoiner(): (line: string) => string | undefined {
  let value: string | undefined;
  return (line) => {
    if (value === undefined && line !== '{') return line;
    const joined = line === '}' ? value : undefined;
    value = line === '}' ? undefined : value === undefined ? line : `${value}\n${line}`;
    return joined;
  };
}

/** Without one, 7-Zip would ask for it. */
export function passwordSwitch(password: string | undefined): string {
  return `-p${password || '\x01'}`;
}

/** What is wrong, if the line is one of 7-Zip's errors. The name that follows it is left out. */
export function complaintIn(line: string): string | undefined {
  return /^(?:Open )?ERRORS?: (?:\/content\.archive(?: : )?)?(.*?)(?: : |$)/s.exec(line)?.[1] || undefined;
}
