// The split-archive function alone, over folders: `node split.js IN OUT`, where IN holds one archive called "file".
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { runStage } from '../../dist/functions/stages.js';
import { parseOptions } from '../../dist/layers/core/model/options.js';
import { Supervisor } from '../../dist/layers/core/worker/supervisor.js';
import { uploadJob } from '../../dist/shared/jobs.js';
import { FileStore } from '../../dist/shared/local/file-store.js';

const [input, out] = process.argv.slice(2);
const settings = parseOptions({ outputs: ['text', 'markdown'] });
const sent = [];
const pipeline = {
  stores: {
    input: FileStore.inFolder(input),
    work: FileStore.inFolder(join(out, 'work')),
    output: FileStore.inFolder(out),
  },
  queue: { send: async (messages) => sent.push(messages) },
  supervisor: new Supervisor(1, settings.limits),
  settings,
  scratch: out,
};
mkdirSync(out);
const job = uploadJob({ key: 'file', size: statSync(join(input, 'file')).size }, settings, 'revisions');
await runStage({ version: 1, stage: 'identify', job }, pipeline);
console.log(JSON.stringify(await runStage(sent[0][0], pipeline)));
pipeline.supervisor.close();
