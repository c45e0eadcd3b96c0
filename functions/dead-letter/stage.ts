import { failedReport } from '../../layers/core/conversion/report.js';
import type { Failure } from '../../layers/core/model/errors.js';
import { loadDraft } from '../../shared/draft.js';
import { finish } from '../../shared/finish.js';
import { bareEnrichment, buildManifest } from '../../shared/manifest.js';
import type { Message } from '../../shared/messages.js';
import type { Outcome, Pipeline } from '../../shared/ports.js';

/** Turns a message that ran out of tries into a failed manifest. `lastError` is known only where there is no log. */
export async function deadLetter(message: Message, pipeline: Pipeline, lastError?: string): Promise<Outcome> {
  const { job, stage } = message;
  const cause = lastError ? `The last error was: ${lastError}.` : `Its log has the cause, under the job id ${job.id}.`;
  const error: Failure = {
    code: 'retries-exhausted',
    message: `The ${stage} step failed on every try, by a fault of the system it runs on. ${cause} Mend that, and submit the file again.`,
  };
  // Outputs and children that exist stay reachable. The work store may be the very thing that is broken.
  const draft = await loadDraft(pipeline.stores.work, job).catch(() => undefined);
  const report = draft
    ? { ...draft.report, error }
    : failedReport(stage === 'identify' ? 'unknown' : message.format, error);
  return finish(
    job,
    buildManifest(job, { children: [], ...draft, report }, bareEnrichment(job, pipeline.settings)),
    pipeline,
  );
}
