import type { RevisionMode } from '../../model/options.js';

export interface PrintJob {
  /** Where LibreOffice is installed. */
  folder: string;
  bytes: Uint8Array;
  /** The format's own, which tells LibreOffice the filter to try first. */
  extension: string;
  revisions: RevisionMode;
  /** The moment, in milliseconds, that fields such as today's date are to show. */
  now: number | undefined;
}
