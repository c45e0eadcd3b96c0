import { Worker } from 'node:worker_threads';
import { OUT_OF_MEMORY } from './protocol.js';

const CHECK_MILLISECONDS = 50;

// Source text, so that the thread starts without the module loader.
const WATCH = `
  const { limitBytes, parent } = require('node:worker_threads').workerData;
  setInterval(() => {
    const isOver = process.memoryUsage.rss() > limitBytes;
    if (isOver) require('node:fs').writeSync(2, ${JSON.stringify(OUT_OF_MEMORY)});
    if (isOver || process.ppid !== parent) process.kill(process.pid, 'SIGKILL');
  }, ${CHECK_MILLISECONDS});
`;

/**
 * Kills this process when it outgrows its memory, or its supervisor is gone. It watches from a thread, since a parser
 * in a loop blocks the main one, and it watches the whole process, since V8's limit misses WebAssembly and buffers.
 */
export function startWatchdog(limitBytes: number): void {
  new Worker(WATCH, { eval: true, workerData: { limitBytes, parent: process.ppid } }).unref();
}
