// The one LibreOffice that this process keeps warm.
import { createRequire } from 'node:module';
import type { Limits } from '../../model/options.js';
import { secondsFor } from '../../model/time-share.js';
import { Supervisor } from '../../worker/supervisor.js';
import type { PrintJob } from './print-job.js';

/** V8 would spend minutes and gigabytes on optimising 150 MB of WebAssembly. */
const NODE_FLAGS = ['--liftoff', '--no-wasm-tier-up', '--no-wasm-dynamic-tiering'];
const IDLE_MILLISECONDS = 300_000;

let warm: { supervisor: Supervisor; limits: string; idle?: NodeJS.Timeout } | undefined;
let lastJob: Promise<unknown> = Promise.resolve();

/** Gives a PDF. Throws DocumentError if LibreOffice refuses the file, or hangs or dies on it. */
export function printWithLibreOffice(job: PrintJob, limits: Limits, signal?: AbortSignal): Promise<Uint8Array> {
  const printing = lastJob.then(async () => {
    const running = warmUnder({
      seconds: secondsFor('libreOffice', limits),
      memoryMegabytes: limits.libreOfficeMegabytes,
    });
    clearTimeout(running.idle);
    try {
      return await running.supervisor.run('print', job, { signal });
    } finally {
      running.idle = setTimeout(() => running.supervisor.close(), IDLE_MILLISECONDS).unref();
    }
  });
  lastJob = printing.catch(() => {});
  return printing;
}

function warmUnder(limits: Pick<Limits, 'seconds' | 'memoryMegabytes'>): NonNullable<typeof warm> {
  if (warm?.limits !== JSON.stringify(limits)) {
    warm?.supervisor.close();
    const script = createRequire(import.meta.url).resolve('#libreoffice');
    warm = { supervisor: new Supervisor(1, limits, script, NODE_FLAGS), limits: JSON.stringify(limits) };
  }
  return warm;
}
