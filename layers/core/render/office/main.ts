// LibreOffice's process. Its loader patches `fs` and changes the working directory, so it can share none.
import { serve } from '../../worker/serve.js';
import { type Kit, startKit } from './kit.js';
import { printed } from './print.js';
import type { PrintJob } from './print-job.js';

let kit: Promise<Kit> | undefined;

serve({
  async print(job: PrintJob) {
    kit ??= startKit(job.folder);
    return printed(await kit, job);
  },
});
