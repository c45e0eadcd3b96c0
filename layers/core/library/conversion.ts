import type { KnownFile } from '../conversion/contents.js';
import { convertSource } from '../conversion/convert.js';
import { type Rendering, type Status, statusOf } from '../conversion/report.js';
import type { Format } from '../identify/format.js';
import { describeFormat } from '../identify/formats.js';
import type { Font } from '../model/document.js';
import type { Failure } from '../model/errors.js';
import type { Metadata } from '../model/metadata.js';
import type { Page } from '../model/offsets.js';
import type { Warning } from '../model/warnings.js';
import { isPageOutput } from '../writers/pages/page-writers.js';
import type { Call } from './call.js';
import type { WrittenOutput } from './options.js';
import { OutputDestination } from './output-destination.js';

/** An output that went to a folder or a stream is only in `files`. */
export interface FileConversion {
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
  /** In page order. */
  images?: Uint8Array[];
  pdf?: Uint8Array;
  rendering?: Rendering;
  /** The pictures that the outputs refer to by `url`. */
  resources: { url: string; mediaType: string; bytes: Uint8Array }[];
  /** Every output and picture, wherever it went. */
  files: WrittenOutput[];
}

export interface Conversion extends FileConversion {
  /** The files inside, not yet converted. Each is an `Input`. One with an error is empty or incomplete. */
  members: { name: string; bytes: Uint8Array; error?: Failure }[];
}

/** `noticed` is what was known of the file beforehand. */
export async function convertFile(
  { source, format: givenFormat }: KnownFile,
  noticed: Warning[],
  call: Call,
  keepsMembers: boolean,
): Promise<Conversion> {
  const destination = new OutputDestination(call, keepsMembers);
  const converting = convertSource(call.watchedSource(source), givenFormat, call.settings, destination, call.hooks);
  const {
    format,
    files: _,
    resources: __,
    ...report
  } = await converting.finally(() => destination.discardUnfinished());
  report.warnings.unshift(...noticed);
  const files = [...destination.written.values()];
  const kept = files.flatMap((file) => {
    const bytes = destination.bytesOf(file.name);
    return bytes ? { ...file, bytes } : [];
  });
  const outputs = kept
    .filter(({ output }) => output !== 'picture' && output !== 'images')
    .map(({ output, bytes }) => [output, isPageOutput(output) ? bytes : bytes.toString()]);
  const images = kept.filter(({ output }) => output === 'images').map(({ bytes }) => bytes);
  return {
    status: statusOf(report),
    format: describeFormat(format),
    ...report,
    ...Object.fromEntries(outputs),
    ...(images.length > 0 && { images }),
    resources: kept
      .filter(({ output }) => output === 'picture')
      .map(({ url, mediaType, bytes }) => ({ url, mediaType, bytes })),
    files,
    members: destination.children.map(({ number, name, error, damage }) => {
      const fault = error ?? (damage && { code: 'damaged', message: damage });
      return {
        name,
        bytes: (!error && destination.bytesOf(number)) || Buffer.alloc(0),
        ...(fault && { error: fault }),
      };
    }),
  };
}
