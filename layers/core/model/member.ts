/** A file inside another: an archive's entry, an attachment, an embedded document. */
export interface Member {
  /** Its path in its parent, as a person would read it. It is data, and never becomes a path on disk or a key. */
  name: string;
  size?: number;
  modified?: string;
  /** Opens the bytes, once, before the next member is asked for. Throws DocumentError where the member is at fault. */
  content(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** An archive's entry that has no bytes of its own. It is listed, and is no child. */
export interface EmptyEntry {
  kind: 'folder' | 'link' | 'device';
  name: string;
  modified?: string;
  /** Where a link points. */
  target?: string;
}

export type ArchiveEntry = (Member & { kind: 'file' }) | EmptyEntry;
