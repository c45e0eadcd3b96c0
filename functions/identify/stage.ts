import { readsOf, unreadError } from '../../layers/core/conversion/routes.js';
import { nameMismatch } from '../../layers/core/identify/name-mismatch.js';
import type { FormatId } from '../../layers/core/identify/table.js';
import { limitExceeded } from '../../layers/core/model/errors.js';
import type { Job, Message, MessageFor } from '../../shared/messages.js';
import { ObjectReplaced, type Pipeline, type Stage } from '../../shared/ports.js';
import { resultOfError } from '../../shared/sources.js';

/** Names the format by content, and routes. A file that will not be read goes straight to enrich. */
export const identify: Stage<MessageFor<'identify'>> = async ({ job }, pipeline) => {
  let next: Exclude<Message, { stage: 'identify' }>;
  try {
    const fields = job.depth === 0 ? await pipeline.stores.input.fields(job.source) : job.fields;
    const format = await formatOf(job, pipeline);
    const mismatch = nameMismatch(job.source.name, format);
    const warnings: Job['warnings'] = mismatch
      ? [...job.warnings, { code: 'name-mismatch', message: mismatch }]
      : job.warnings;
    next = route({ ...job, fields, warnings }, format, pipeline.settings.limits.depth);
  } catch (error) {
    // The upload that replaced it has an event of its own.
    if (error instanceof ObjectReplaced) return { result: 'superseded' };
    next = { version: 1, stage: 'enrich', job, format: 'unknown', error: resultOfError(error) };
  }
  await pipeline.queue.send([next]);
  return { format: next.format, next: next.stage };
};

function formatOf({ source }: Job, { stores, supervisor }: Pipeline): Promise<FormatId> {
  const store = stores[source.store];
  const read = (offset: number, length: number) => store.read(source, offset, length);
  return supervisor.run(
    'identify',
    { name: source.name, size: source.size, path: store.pathOf?.(source.key) },
    { host: { read } },
  );
}

function route(job: Job, format: FormatId, deepest: number): Exclude<Message, { stage: 'identify' }> {
  const reads = readsOf(format);
  if (reads !== 'none' && job.depth <= deepest)
    return { version: 1, stage: reads === 'members' ? 'split-archive' : 'convert', job, format };
  const error =
    reads === 'none'
      ? unreadError(format)
      : limitExceeded(`The file lies more than ${deepest} levels deep inside others.`, 'depth');
  return { version: 1, stage: 'enrich', job, format, error: error.failure };
}
