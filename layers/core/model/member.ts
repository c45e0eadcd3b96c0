/** A file inside another: an archive's entry, an attachment, an embedded document. */
export interface Member extends MemberFlags {
  /** Its path in its parent, as a person would read it. It is data, and never becomes a path on disk or a key. */
  name: string;
  size?: number;
  modified?: string;
  /**
   * Opens the bytes. Members may be opened in any order and more than once, one at a time, until their parent is closed.
   * Throws DocumentError where the member is at fault; for a missing password, before the first byte.
   */
  content(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export interface MemberFlags {
  encrypted?: boolean;
  /** It is packed in a way that Docmill does not read. */
  unsupportedCompression?: boolean;
}

/** Only those that are set. */
export function flagsOf({ encrypted, unsupportedCompression }: MemberFlags): MemberFlags {
  return { ...(encrypted && { encrypted }), ...(unsupportedCompression && { unsupportedCompression }) };
}

/** An archive's entry that has no bytes of its own. It is listed, and is no child. */
export interface EmptyEntry {
  /** A record is the archive's own bookkeeping, such as a symbol table, or a request in a web archive. */
  kind: 'folder' | 'link' | 'device' | 'record';
  name: string;
  modified?: string;
  /** Where a link points. */
  target?: string;
}

export type ArchiveEntry = (Member & { kind: 'file' }) | EmptyEntry;

const LONGEST_TITLE = 120;

/** A subject or a folder's title as one segment of a member's name. */
export function nameFromTitle(title: string | undefined, fallback: string): string {
  const line = (title ?? '').replace(/[\s\p{Cc}]+/gu, ' ').replace(/[\\/]/g, '_');
  return line.trim().slice(0, LONGEST_TITLE).toWellFormed().trimEnd() || fallback;
}
