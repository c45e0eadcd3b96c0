import type { Report } from '../layers/core/conversion/report.js';
import type { FileFacts } from '../layers/core/enrich/facts.js';
import { workKey } from './jobs.js';
import type { Job } from './messages.js';
import type { Store } from './ports.js';

/** What convert or split-archive learnt. It is too big for a message, so it waits in the work store. */
export interface Draft {
  report: Report;
  sha256?: string | undefined;
  children: ({ number: number } & FileFacts)[];
  /** Where enrich finds the text, which is made whether or not it was asked for. */
  text?: { store: 'work' | 'output'; key: string } | undefined;
  /** The key in the work store of the body that a record wants. */
  body?: string | undefined;
}

export function saveDraft(work: Store, job: Job, draft: Draft): Promise<void> {
  return work.putJson(workKey(job.id, 'draft.json'), JSON.stringify(draft));
}

export async function loadDraft(work: Store, job: Job): Promise<Draft | undefined> {
  const stored = await work.getJson(workKey(job.id, 'draft.json'));
  return stored && JSON.parse(stored.text);
}
