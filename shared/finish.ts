import { countChildren } from './child-counts.js';
import { documentFinished } from './events.js';
import { PipelineFault } from './faults.js';
import { type Manifest, manifestText, parseManifest } from './manifest.js';
import type { Job } from './messages.js';
import { MOST_RACES, type Outcome, type Pipeline, type Store } from './ports.js';
import { redactedManifest, redactorOf } from './redaction.js';

/** Writes the manifest, which is the last of a job's files, and announces it. */
export async function finish(job: Job, given: Manifest, pipeline: Pipeline): Promise<Outcome> {
  const { stores, events } = pipeline;
  const redactor = await redactorOf(pipeline);
  const manifest = redactor ? redactedManifest(given, redactor) : given;
  const standing = await commit(stores.output, job.result.manifest, manifest);
  if (standing.revision !== manifest.revision) return { result: 'superseded' };
  // Also when it was there already: the try that wrote it may have died before announcing it.
  const upload = { ...job.upload, key: redactor?.text(job.upload.key) ?? job.upload.key };
  await events.publish(
    documentFinished({ ...job, upload }, standing, { input: stores.input.location, output: stores.output.location }),
  );
  await countChildren(job, standing, pipeline);
  return { status: standing.status, code: standing.error?.code, format: standing.format.id };
}

/** Returns the manifest that stands afterwards. */
async function commit(store: Store, key: string, manifest: Manifest): Promise<Manifest> {
  const text = manifestText(manifest);
  let tag: string | undefined;
  for (let race = 0; race < MOST_RACES; race++) {
    if (await store.putJsonIf(key, text, tag)) return manifest;
    const stored = await store.getJson(key);
    const existing = stored && parseManifest(stored.text);
    if (existing && !replaces(manifest, existing)) return existing;
    tag = stored?.tag;
  }
  throw new PipelineFault(`Other writers changed the manifest ${MOST_RACES} times in a row.`);
}

function replaces(ours: Manifest, existing: Manifest): boolean {
  if (ours.revision === existing.revision) return existing.status === 'failed' && ours.status !== 'failed';
  const [mine, theirs] = [ours.source.sequencer, existing.source.sequencer];
  if (!mine || !theirs) return true;
  // Sequencers are hexadecimal numbers of no fixed length.
  return BigInt(`0x${mine}`) >= BigInt(`0x${theirs}`);
}
