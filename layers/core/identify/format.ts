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
  /** On the beginning of a text, once decoded, and with "\n" for every line end. */
  opening?: RegExp;
  /** Both at once, for a format that opens with text and may go on in binary. */
  header?: RegExp;
  /** On the last 512 bytes as Latin-1, where the file is not text. */
  tail?: RegExp;
  /** For a format with no fixed bytes, which only its structure gives away. It counts as weak. */
  probe?(head: Buffer, size: number): boolean;
  /** The root element of an XML document, without its prefix. */
  xmlRoot?: string | RegExp;
  /** Must match the root's start tag as well. */
  xmlRootTag?: RegExp;
  /** Must match the beginning of the XML as well. */
  xmlHead?: RegExp;
  /** A zip with a part of this content type, as Office packages declare them. */
  contentType?: RegExp;
  /** A zip with an entry of this name, or of each of these, in lower case. */
  zipEntry?: RegExp | readonly RegExp[];
  /** A zip whose entry `mimetype` says this. One that gives the row's own `application/vnd.` or `+zip` type needs no sign. */
  mimetype?: RegExp;
  /** A document of this iWork program. */
  iwork?: 'pages' | 'numbers' | 'keynote';
  /** The class that the content of an OpenOffice 1 file names. The oldest have no `mimetype`. */
  officeClass?: string;
  /** An OLE2 file with this name in its root storage. */
  oleName?: RegExp;
  /** An OLE2 file whose root has this class id. */
  oleClass?: RegExp;
  /** An OLE2 file with a stream of this name, which begins like this. */
  oleStream?: readonly [name: string, head: RegExp];
  /** Tried after all other rows, for a sign that is short, or that a whole group of formats shares. */
  weak?: true;
  /** Tried before all other rows, for a wrapper that also shows the signs of what it holds or imitates. */
  outranks?: true;
  /** A kind of plain text, which only the file's name tells from the others. */
  byName?: true;
  isJson?: true;
}

/** Extensions are separated by spaces, the usual one first. */
export type FormatRow = readonly [name: string, mediaType: string, extensions: string, signs?: Signs];

export type Rows = Record<string, FormatRow>;

/** What a format is made of, and so what can be got out of one that has no reader of its own. */
export type Basis = 'text' | 'json' | 'xml' | 'zip' | 'ole' | 'binary';

export interface Format {
  id: string;
  name: string;
  family: Family;
  mediaType: string;
}
