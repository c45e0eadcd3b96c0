// Run by the construct, which cannot wait for a promise. Settings come on standard input, and the answer goes out as JSON.
import { json } from 'node:stream/consumers';
import { OptionsError } from '../../layers/core/model/errors.js';
import type { Settings } from '../../layers/core/model/options.js';
import { prepareWorkers, type WorkerFiles } from '../../layers/core/worker/preparation.js';

export type Answer = WorkerFiles | { refusal: string };

const answer: Answer = await prepareWorkers(process.argv[2] as string, (await json(process.stdin)) as Settings).catch(
  (error: unknown) => (error instanceof OptionsError ? { refusal: error.message } : Promise.reject(error)),
);
process.stdout.write(JSON.stringify(answer));
