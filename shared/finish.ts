import { documentFinished } from './events.js';
import { PipelineFault } from './faults.js';
import { type Manifest, parseManifest } from './manifest.js';
import type { Job } from './messages.js';
import type { Outcome, Pipeline, Store } from './ports.js';

const MOST_RACES = 8;

/** Writes the manifest, which is the last write of a job, and announces it. */
export async function finish(job: Job, manifest: Manifest, { stores, events }: Pipeline): Promise<Outcome> {
  const standing = await commit(stores.output, job.result.manifest, manifest);
  if (standing.revision !== manifest.revision) return { result: 'superseded' };
  // Also when it was there already: the try that wrote it may have died before announcing it.
  await events.publish(
    documentFinished(job, standing, { input: stores.input.location, output: stores.output.location }),
  );
  return { status: standing.status, code: standing.error?.code, format: standing.format.id };
}

/** Returns the manifest that stands afterwards. */
async function commit(store: Store, key: string, manifest: Manifest): Promise<Manifest> {
  const text = `${JSON.stringify(manifest, undefined, 2)}\n`;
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
