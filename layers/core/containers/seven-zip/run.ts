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
  const isComment = commentTracker();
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
        if (typeof piece !== 'string' || !isComment(piece)) yield piece;
      }
      if (isDone) break;
      worker.ref();
    }
  } finally {
    if (isDone && !idle && thread.bytesMoved < BYTES_FOR_A_THREAD) idle = thread;
    else await worker.terminate();
  }
}

/** 7-Zip prints a comment between lines of one brace, and what is in it can look like anything else. */
function commentTracker(): (line: string) => boolean {
  let isInside = false;
  return (line) => {
    const isComment = isInside || line === '{';
    isInside = isComment && line !== '}';
    return isComment;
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
