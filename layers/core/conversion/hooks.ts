import type { FormatId } from '../identify/table.js';
import type { Picture } from '../model/document.js';

export type PictureFault = 'damaged' | 'missing' | 'unsupported';

/** Where the library's caller has a say in a conversion. The pipeline has none of these. */
export interface Hooks {
  /** Runs work that another process does, which `signal` stops. It throws to stop. */
  waitFor?<Result>(work: (signal: AbortSignal | undefined) => Promise<Result>): Promise<Result>;
  /** After each piece of the document. It throws to stop. */
  sectionDone?(): Promise<void>;
  /** When no password so far opens `name`. Nothing gives up. */
  nextPassword?(name: string, format: FormatId, attempt: number): Promise<string | undefined>;
  standIn?(picture: Picture, fault: PictureFault): Promise<Uint8Array | undefined>;
}
