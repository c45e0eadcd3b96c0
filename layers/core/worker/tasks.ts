import { sha256Of } from '../bytes/digest.js';
import { asBuffer, chunksOf, withBlockCache, withFileSource } from '../bytes/source.js';
import { spillingInto } from '../bytes/spool.js';
import { convertSource } from '../conversion/convert.js';
import { identifyFormat } from '../identify/identify.js';
import { streamsView } from '../writers/view/names.js';
import { FolderDestination } from './folder-destination.js';
import type { TaskName, Tasks } from './protocol.js';
import type { Task } from './serve.js';

type Implementations = { [Name in Exclude<TaskName, 'print'>]: Task<Tasks[Name]['input'], Tasks[Name]['result']> };

/** The buffers of such a file leave the process some 60 MB larger for good, and a new one is soon started. */
const LARGE_FILE_BYTES = 1 << 28;

export const tasks: Implementations = {
  identify({ name, size, path }, host) {
    if (path !== undefined) return withFileSource({ path, name }, identifyFormat);
    return identifyFormat(
      withBlockCache({ name, size, read: async (offset, length) => asBuffer(await host.read(offset, length)) }),
    );
  },

  convert: ({ name, path, format, settings, instructions: planned, numbers, site, folder, wantsHash }, host, retire) =>
    withFileSource({ path, name }, async (source) => {
      const destination = new FolderDestination(folder, host, site !== undefined && streamsView(settings));
      try {
        const instructions = planned
          ? await (await import('../conversion/instructions.js')).instructionsIn(planned)
          : undefined;
        const file = { source, format };
        const report = await spillingInto(folder, () =>
          convertSource({ file, settings, destination, hooks: {}, instructions, path: numbers, site }),
        );
        if (report.error?.code === 'crashed' || source.size > LARGE_FILE_BYTES) retire();
        return { report, ...(wantsHash && { sha256: await sha256Of(chunksOf(source)) }) };
      } finally {
        await destination.closeAll();
      }
    }),

  enrich: async (input, host) => (await import('./enrich-task.js')).enrichDocument(input, host),
  member: async (input) => (await import('./member-tasks.js')).takeMember(input),
  list: async (input) => (await import('./member-tasks.js')).listTree(input),
  extract: async (input) => (await import('./member-tasks.js')).extract(input),
};
