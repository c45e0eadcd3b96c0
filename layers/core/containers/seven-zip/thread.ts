// 7-Zip's WebAssembly build only blocks, so it runs in a thread, where it can wait for its input and for its reader.
// It sees no file of this machine, and writes none: members leave by its standard output.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';
import {
  ARCHIVE_PATH,
  BROKEN_OFF,
  type Command,
  type FromThread,
  type Mailbox,
  type Output,
  WAITING,
} from './protocol.js';

type Transfer = (stream: unknown, heap: Int8Array, at: number, length: number, position: number) => number;

interface HasStreamOperations {
  stream_ops: { read?: Transfer; write?: Transfer };
}

/** What is used of Emscripten's module. */
interface SevenZip {
  callMain(args: string[]): number;
  FS: {
    create(path: string): HasStreamOperations & { usedBytes: number };
    getStream(descriptor: number): HasStreamOperations;
  };
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (compiled: object, imports: object) => object;
};

const require = createRequire(import.meta.url);
const createSevenZip: (options: object) => Promise<SevenZip> = require('7z-wasm');
const compiled = new WebAssembly.Module(readFileSync(require.resolve('7z-wasm/7zz.wasm')));
const mailbox: Mailbox = workerData;

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const BATCH_BYTES = 1 << 20;
const SHORTEST_READ_BYTES = 1 << 16;

function ask(message: FromThread): number {
  Atomics.store(mailbox.answer, 0, WAITING);
  send(message);
  Atomics.wait(mailbox.answer, 0, WAITING);
  return Atomics.load(mailbox.answer, 0);
}

function send(message: FromThread): void {
  const pieces = 'pieces' in message ? message.pieces : [];
  const buffers = pieces.flatMap((piece) => (typeof piece === 'string' ? [] : [piece.buffer as ArrayBuffer]));
  parentPort?.postMessage(message, buffers);
}

function archiveReader(size: number): Transfer {
  let [start, end] = [0, 0];
  return (_, heap, at, length, position) => {
    if (position >= size) return 0;
    if (position < start || position >= end) {
      const wanted = Math.min(Math.max(length, SHORTEST_READ_BYTES), mailbox.bytes.length, size - position);
      start = position;
      end = start + ask({ type: 'read', offset: position, length: wanted });
    }
    const bytes = mailbox.bytes.subarray(position - start, Math.min(end, position + length) - start);
    heap.set(bytes, at);
    return bytes.length;
  };
}

async function run({ args, size }: Command): Promise<void> {
  // A new instance each time, since a run that throws leaves the old one in any state.
  const { FS, callMain } = await createSevenZip({
    instantiateWasm: (imports: object, receive: (instance: object) => void) =>
      receive(new WebAssembly.Instance(compiled, imports)),
    stdin: () => null,
  });
  const archive = FS.create(ARCHIVE_PATH);
  archive.usedBytes = size;
  archive.stream_ops = { ...archive.stream_ops, read: archiveReader(size) };

  const pieces: Output[] = [];
  let batched = 0;
  const capture = (descriptor: number, take: (bytes: Buffer) => void) => {
    const write: Transfer = (_, heap, at, length) => {
      take(Buffer.from(heap.buffer, at, length));
      batched += length;
      if (batched >= BATCH_BYTES) {
        batched = 0;
        ask({ type: 'output', pieces: pieces.splice(0) });
      }
      return length;
    };
    FS.getStream(descriptor).stream_ops = { write };
  };
  const asLines = () => {
    let openLine = '';
    return (bytes: Buffer) => {
      const lines = (openLine + bytes.toString('latin1')).split('\n');
      openLine = lines.pop() ?? '';
      for (const line of lines) pieces.push(line);
    };
  };
  capture(STANDARD_OUTPUT, args.includes('-so') ? (bytes) => pieces.push(new Uint8Array(bytes)) : asLines());
  capture(STANDARD_ERROR, asLines());

  try {
    callMain(args);
  } catch {
    // The build cannot catch C++ exceptions, with which 7-Zip leaves data that it cannot follow.
    pieces.push(`ERROR: ${BROKEN_OFF}`);
  }
  send({ type: 'done', pieces });
}

parentPort?.on('message', run);
