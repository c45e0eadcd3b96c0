import type { Revision } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { RevisionMode } from '../../model/options.js';

/** What has been tracked on some content. One reviewer may have deleted what another inserted. */
export interface Change {
  insertion?: Revision | undefined;
  deletion?: Revision | undefined;
}

export const UNCHANGED: Change = {};

export function changed(outer: Change, revision: { [Key in keyof Revision]: Revision[Key] | undefined }): Change {
  return { ...outer, [revision.kind ?? 'insertion']: withoutBlanks(revision) };
}

export function survives({ insertion, deletion }: Change, mode: RevisionMode): boolean {
  return mode === 'show' || !(mode === 'accept' ? deletion : insertion);
}
