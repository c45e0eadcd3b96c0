import { sha256Of } from '../../layers/core/bytes/digest.js';
import { failedReport } from '../../layers/core/conversion/report.js';
import { readsOf } from '../../layers/core/conversion/routes.js';
import type { TextEnrichment } from '../../layers/core/enrich/enrich.js';
import { DocumentError } from '../../layers/core/model/errors.js';
import { type Draft, loadDraft } from '../../shared/draft.js';
import { PipelineFault } from '../../shared/faults.js';
import { finish } from '../../shared/finish.js';
import { buildManifest } from '../../shared/manifest.js';
import type { Job, MessageFor } from '../../shared/messages.js';
import { ObjectReplaced, ObjectUnavailable, type Pipeline, type Stage } from '../../shared/ports.js';
import { withLocalFile } from '../../shared/sources.js';
import { publishOriginal } from './original.js';

/** Adds the language and counts, writes the manifest, and announces it. */
export const enrich: Stage<MessageFor<'enrich'>> = async ({ job, format, error }, pipeline) => {
  const draft: Draft | undefined = error
    ? { report: failedReport(format, error), children: [] }
    : await loadDraft(pipeline.stores.work, job);
  if (!draft) throw new PipelineFault('The draft of this document is not in the work store.');
  draft.sha256 ??= job.source.sha256 ?? (await hashOfSource(job, pipeline));
  if (pipeline.settings.originals && job.depth > 0) await publishOriginal(job, draft, pipeline);
  let enrichment: TextEnrichment | undefined;
  try {
    enrichment = await enrichmentOf(draft, pipeline);
  } catch (fault) {
    if (!(fault instanceof DocumentError)) throw fault;
    draft.report.error ??= fault.failure;
  }
  return finish(job, buildManifest(job, draft, enrichment ?? {}, pipeline.settings.fields), pipeline);
};

/** For a file that no stage has read whole. One that is gone, or never came out of its parent, has no hash. */
async function hashOfSource({ source }: Job, { stores }: Pipeline): Promise<string | undefined> {
  try {
    return await sha256Of(stores[source.store].stream(source));
  } catch (error) {
    if (error instanceof ObjectUnavailable || error instanceof ObjectReplaced) return undefined;
    throw error;
  }
}

async function enrichmentOf({ text, report }: Draft, pipeline: Pipeline): Promise<TextEnrichment | undefined> {
  if (!text) return undefined;
  const prose = readsOf(report.format) === 'text' || report.pages.some(({ ocrConfidence }) => ocrConfidence);
  return withLocalFile(pipeline, text, (path) => pipeline.supervisor.run('enrich', { path, prose }));
}
