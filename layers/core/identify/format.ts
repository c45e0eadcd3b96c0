export type Family =
  | 'word'
  | 'sheet'
  | 'slides'
  | 'drawing'
  | 'pdf'
  | 'html'
  | 'text'
  | 'ebook'
  | 'mail'
  | 'archive'
  | 'image'
  | 'audio'
  | 'video'
  | 'data'
  | 'other';

/** How a format is recognised. Any one of its signs is enough. */
export interface Signs {
  /** On the first bytes as Latin-1, and only where they are not text: a letter may well begin "BM". */
  magic?: RegExp;
  /** On the beginning of a text, once decoded. */
  opening?: RegExp;
  /** The root element of an XML document, without its prefix. */
  xmlRoot?: string | RegExp;
  /** Must match the root's start tag as well. */
  xmlRootTag?: RegExp;
  /** Must match the beginning of the XML as well. */
  xmlHead?: RegExp;
  /** A zip with a part of this content type, as Office packages declare them. */
  contentType?: RegExp;
  /** A zip with an entry of this name, in lower case. A `mimetype` entry that gives the media type needs no sign. */
  zipEntry?: RegExp;
  /** The class that the content of an OpenOffice 1 file names. The oldest have no `mimetype`. */
  officeClass?: string;
  /** An OLE2 file with this name in its root storage. */
  oleName?: RegExp;
  /** Tried before all other rows, for a wrapper that also shows the signs of what it holds or imitates. */
  outranks?: true;
  /** A kind of plain text, which only the file's name tells from the others. */
  byName?: true;
}

/** Extensions are separated by spaces, the usual one first. */
export type FormatRow = readonly [name: string, mediaType: string, extensions: string, signs?: Signs];

export interface Format {
  id: string;
  name: string;
  family: Family;
  mediaType: string;
}
