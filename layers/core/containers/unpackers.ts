import type { Source } from '../bytes/source.js';
import type { FormatId } from '../identify/table.js';
import type { ArchiveEntry } from '../model/member.js';
import type { Settings } from '../model/options.js';
import type { Warnings } from '../model/warnings.js';

/**
 * Yields an archive's entries in their stored order. Throws DocumentError when the archive itself is at fault;
 * the fault of one member is thrown by that member's `content`. Whatever it skips or guesses, it warns of.
 * Limits are the caller's concern.
 */
export type Unpacker = (source: Source, settings: Settings, warnings: Warnings) => AsyncIterable<ArchiveEntry>;

export const unpackers: Partial<Record<FormatId, () => Promise<{ unpack: Unpacker }>>> = {
  zip: () => import('./zip.js'),
  jar: () => import('./zip.js'),
  kmz: () => import('./zip.js'),
  tar: () => import('./tar.js'),
  gzip: () => import('./gzip.js'),
};
