import { bytesSource, type Source, withFileSource } from '../bytes/source.js';
import type { Format } from '../identify/format.js';
import { describeFormat } from '../identify/formats.js';
import { identifyFormat } from '../identify/identify.js';
import type { Font } from '../model/document.js';
import type { Failure } from '../model/errors.js';
import type { Metadata } from '../model/metadata.js';
import type { Page } from '../model/offsets.js';
import { type Options, parseOptions } from '../model/options.js';
import type { Warning } from '../model/warnings.js';
import { convertSource } from './convert.js';
import type { Child, Destination, Sink } from './destination.js';
import { type Status, statusOf, type WrittenFile } from './report.js';

/** A file's path, or its bytes. A name helps to tell kinds of plain text apart. */
export type Input = string | Uint8Array | { name: string; bytes: Uint8Array };

export interface Conversion {
  status: Status;
  /** Why the status is `failed` or `unsupported`. */
  error?: Failure;
  format: Format;
  metadata: Metadata;
  pages: Page[];
  requestedFonts: Font[];
  warnings: Warning[];
  text?: string;
  markdown?: string;
  html?: string;
  json?: string;
  thumbnail?: Uint8Array;
  changes?: string;
  /** The pictures that the outputs refer to by `url`. */
  resources: { url: string; mediaType: string; bytes: Uint8Array }[];
  /** The files inside, not yet converted. Each is an `Input`. One with an error is empty or incomplete. */
  members: { name: string; bytes: Uint8Array; error?: Failure }[];
}

function withSource<Result>(input: Input, use: (source: Source) => Promise<Result>): Promise<Result> {
  if (typeof input === 'string') return withFileSource({ path: input }, use);
  return use(input instanceof Uint8Array ? bytesSource(input) : bytesSource(input.bytes, input.name));
}

/** Names a file's format by its content. */
export async function identify(input: Input): Promise<Format> {
  return describeFormat(await withSource(input, identifyFormat));
}

/**
 * Converts one file in this process, into memory. A bad file is a result with an `error`; wrong options throw
 * OptionsError. No worker watches over it, so `limits.seconds` and `limits.memoryMegabytes` do not apply.
 */
export async function convert(input: Input, options: Options = {}): Promise<Conversion> {
  const settings = parseOptions(options);
  const memory = new MemoryDestination();
  const { format, files, resources, ...report } = await withSource(input, async (source) =>
    convertSource(source, await identifyFormat(source), settings, memory),
  );
  const outputs = Object.entries(files).map(([output, [file]]) => {
    const bytes = memory.bytesOf((file as WrittenFile).name);
    return [output, output === 'thumbnail' ? bytes : bytes.toString()];
  });
  return {
    status: statusOf(report),
    format: describeFormat(format),
    ...report,
    ...Object.fromEntries(outputs),
    resources: resources.map(({ name, mediaType }) => ({ url: name, mediaType, bytes: memory.bytesOf(name) })),
    members: memory.children.map(({ number, name, error, damage }) => {
      const fault = error ?? (damage && { code: 'damaged', message: damage });
      return { name, bytes: memory.bytesOf(number), ...(fault && { error: fault }) };
    }),
  };
}

class MemoryDestination implements Destination {
  readonly children: Child[] = [];
  readonly #chunks = new Map<string | number, Uint8Array[]>();

  file(name: string | number): Sink {
    const chunks: Uint8Array[] = [];
    this.#chunks.set(name, chunks);
    return { write: async (bytes) => void chunks.push(bytes), close: async () => {} };
  }

  member(number: number): Sink {
    return this.file(number);
  }

  async memberDone(child: Child): Promise<void> {
    this.children.push(child);
  }

  bytesOf(name: string | number): Buffer {
    return Buffer.concat(this.#chunks.get(name) ?? []);
  }
}
