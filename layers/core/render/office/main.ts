// LibreOffice's process. Its loader patches `fs` and changes the working directory, so it can share none.
import { serve } from '../../worker/serve.js';
import { type Kit, startKit } from './kit.js';
import { printed } from './print.js';
import type { PrintJob } from './print-job.js';

// The dates on a page must not depend on the machine.
process.env.TZ = 'UTC';

let kit: Promise<Kit> | undefined;

/** It takes a gigabyte merely to start. */
const KEPT_SHARE = 0.75;

async function print(job: PrintJob): Promise<Uint8Array> {
  kit ??= startKit(job.folder);
  return printed(await kit, job);
}

serve({ print }, KEPT_SHARE);
