// What the server and its console say to each other.

export type FileState =
  'arriving' | 'skipped' | 'queued' | 'converting' | 'ok' | 'partial' | 'unsupported' | 'failed' | 'gone';

/** `/api/files` sends one as an event for each file, and again whenever that changes. */
export interface FileStatus {
  /** Its path below the drop folder, and that of its result below the output folder. */
  key: string;
  state: FileState;
  /** While it is converted: of the documents that have been found in it. */
  done?: number;
  total?: number;
  /** Why it has no result. */
  message?: string | undefined;
}

export interface Setup {
  drop: string;
  out: string;
  /** Where the output folder is served. */
  documentsPort: number;
  mostUploadBytes: number;
}

/** As much of a manifest as the console shows. */
export interface ShownManifest {
  status: FileState;
  error?: { code: string; message: string } | undefined;
  source: { name: string; size: number };
  format: { name: string };
  metadata: object;
  files: Partial<Record<string, { url: string; size: number }[]>>;
  children: { name: string; manifest: string }[];
  enrichment: {
    language?: string | undefined;
    entities: { type: string; text: string; start: number; end: number }[];
    fields: object;
  };
  warnings: { code: string; message: string; count?: number; pages?: number[] }[];
}
