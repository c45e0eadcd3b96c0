import type { Document } from '../model/document.js';
import type { PlacedSection } from '../model/offsets.js';
import type { OutputName, Settings } from '../model/options.js';
import type { PageOutput } from './pages/page-writers.js';

export interface OutputFile {
  write(content: string | Uint8Array): Promise<void>;
  /** Only for an output of many files. Any other is closed at the end. */
  close(): Promise<void>;
}

/** Starts a file of this output. The caller lists it in the manifest. `name` is never a user's text. */
export type CreateFile = (name: string, mediaType: string, page?: number) => OutputFile;

export interface Writing {
  /** Takes each piece in turn. It must not change it: all writers get the same one. */
  section?(section: PlacedSection): Promise<void>;
  /** `rest` is the end of the text, after the last piece's. */
  end(rest: string): Promise<void>;
}

/** Writes one output from the model, and knows no format. One that creates no file was not made. */
export type Writer = (document: Document, createFile: CreateFile, settings: Settings) => Writing;

interface WriterRow {
  /** Pictures are extracted only if some output refers to them. */
  showsPictures?: true;
  load(): Promise<{ write: Writer }>;
}

/** The `record` is written later, by enrichment. */
export const writers: Record<Exclude<OutputName, PageOutput | 'record'>, WriterRow> = {
  text: { load: () => import('./text.js') },
  markdown: { showsPictures: true, load: () => import('./markdown/markdown.js') },
  html: { showsPictures: true, load: () => import('./html/page.js') },
  json: { showsPictures: true, load: () => import('./json.js') },
  changes: { load: () => import('./changes.js') },
};

export function hasWriter(output: OutputName): output is keyof typeof writers {
  return Object.hasOwn(writers, output);
}
