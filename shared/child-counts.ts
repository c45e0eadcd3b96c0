// Tells a manifest how its children ended. Each leaves a marker, and whoever finds a block of them complete marks the
// block above, so nothing waits, polls or lists.

import { PipelineFault } from './faults.js';
import { ancestorIds, memberNumbers } from './jobs.js';
import { type ChildCounts, type Manifest, manifestText, parseManifest } from './manifest.js';
import type { Job } from './messages.js';
import { MOST_RACES, type Pipeline, type Store } from './ports.js';

const MARKERS_IN_A_BLOCK = 16;

interface Parent {
  id: string;
  manifest: string;
  children: number;
}

/** They are needed for longer than any one job lasts, so they lie apart. */
const markerKey = ({ id, children }: Parent, level: number, index: number) =>
  `${id}.counts/${children}-${level}-${index}.json`;

const markersAt = ({ children }: Parent, level: number) => Math.ceil(children / MARKERS_IN_A_BLOCK ** level);

/** For a job whose manifest stands. The parent and its last child both look, so whichever is later finds the other done. */
export async function countChildren(job: Job, manifest: Manifest, { stores }: Pipeline): Promise<void> {
  const { revision, status, children } = manifest;
  if (children.length > 0) {
    const self = { id: job.id, manifest: job.result.manifest, children: children.length };
    let top = 0;
    while (markersAt(self, top) > 1) top++;
    const counts = await markerAt(stores.work, markerKey(self, top, 0));
    if (counts) await amend(stores.output, self.manifest, revision, counts);
  }
  if (!job.parent) return;
  const parent = { ...job.parent, id: ancestorIds(job)[0] as string };
  const isConverted = status === 'ok' || status === 'partial';
  const own = { succeeded: Number(isConverted), failed: Number(!isConverted) };
  const all = await markUpwards(stores.work, parent, 0, (memberNumbers(job).at(-1) as number) - 1, own);
  if (all) await amend(stores.output, parent.manifest, revision, all);
}

/** Gives the counts of all, if this marker completes them. */
async function markUpwards(
  work: Store,
  parent: Parent,
  level: number,
  index: number,
  counts: ChildCounts,
): Promise<ChildCounts | undefined> {
  await work.putJson(markerKey(parent, level, index), JSON.stringify(counts));
  const markers = markersAt(parent, level);
  if (markers === 1) return counts;
  const block = Math.floor(index / MARKERS_IN_A_BLOCK);
  const sum = { succeeded: 0, failed: 0 };
  // The last is the likeliest to be missing.
  for (
    let other = Math.min(markers, (block + 1) * MARKERS_IN_A_BLOCK) - 1;
    other >= block * MARKERS_IN_A_BLOCK;
    other--
  ) {
    const marker = other === index ? counts : await markerAt(work, markerKey(parent, level, other));
    if (!marker) return undefined;
    sum.succeeded += marker.succeeded;
    sum.failed += marker.failed;
  }
  return markUpwards(work, parent, level + 1, block, sum);
}

async function markerAt(work: Store, key: string): Promise<ChildCounts | undefined> {
  const stored = await work.getJson(key);
  return stored && JSON.parse(stored.text);
}

async function amend(output: Store, key: string, revision: string, childCounts: ChildCounts): Promise<void> {
  for (let race = 0; race < MOST_RACES; race++) {
    const stored = await output.getJson(key);
    const manifest = stored && parseManifest(stored.text);
    if (!stored || manifest?.revision !== revision) return;
    const warnings = manifest.warnings.filter(({ code }) => code !== 'child-failed');
    const { failed } = childCounts;
    const message = 'A file inside this one was not converted. Its own manifest says why.';
    if (failed > 0) warnings.push({ code: 'child-failed', message, ...(failed > 1 && { count: failed }) });
    const text = manifestText({ ...manifest, warnings, childCounts });
    if (text === stored.text || (await output.putJsonIf(key, text, stored.tag))) return;
  }
  throw new PipelineFault(`Other writers changed a parent's manifest ${MOST_RACES} times in a row.`);
}
