// Saves what is dragged onto the console in the drop folder. It replaces no file there.
import { randomUUID } from 'node:crypto';
import { lstatSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { join, posix } from 'node:path';
import { fileSink } from '../../layers/core/bytes/file-sink.js';
import { isInside } from '../../shared/local/file-store.js';
import type { InputFile } from '../inputs.js';
import { UPLOAD_PREFIX } from './drop-folder.js';
import { Refusal } from './http.js';
import type { Setup } from './protocol.js';

/** Of the 255 that file systems allow, this leaves some for a number. */
const LONGEST_NAME_BYTES = 240;
const FORBIDDEN = process.platform === 'win32' ? /[\p{Cc}\\:*?"<>|]/u : /\p{Cc}/u;

const entryAt = (path: string) => lstatSync(path, { throwIfNoEntry: false });

/** `name` may have folders in it, as one that was dragged in with its folder has. */
export async function saveUpload(
  request: IncomingMessage,
  name: string,
  { drop, out, mostUploadBytes }: Setup,
): Promise<InputFile> {
  const steps = name.split('/');
  const isBad = (step: string) =>
    ['', '.', '..'].includes(step) || FORBIDDEN.test(step) || Buffer.byteLength(step) > LONGEST_NAME_BYTES;
  if (steps.some(isBad) || name.startsWith(UPLOAD_PREFIX) || isInside(out, join(drop, name)))
    throw new Refusal(
      400,
      `That name cannot be a file's in the drop folder. Each part of it needs 1 to ${LONGEST_NAME_BYTES} bytes, with no control character.`,
    );
  const tooLarge = new Refusal(
    413,
    `The file is larger than ${mostUploadBytes / 1e6} MB. Copy it into the drop folder, or raise --max-upload.`,
  );
  if (Number(request.headers['content-length']) > mostUploadBytes) throw tooLarge;

  const temporary = join(drop, UPLOAD_PREFIX + randomUUID());
  const sink = fileSink(temporary, 'wx');
  try {
    let size = 0;
    // The request must stay open, or the refusal could not be sent.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > mostUploadBytes) throw tooLarge;
      await sink.write(chunk);
    }
    await sink.close();
    // Nothing is awaited from here on, so no other upload can take the same name.
    const key = freeName(drop, steps);
    renameSync(temporary, join(drop, key));
    return { key, path: join(drop, key) };
  } finally {
    request.resume();
    await sink.close();
    rmSync(temporary, { force: true });
  }
}

/** Makes its folders. A name that is taken gets a number, and so does a folder's where a file or a link has it. */
function freeName(drop: string, steps: string[]): string {
  let key = '';
  for (const [index, step] of steps.entries()) {
    const isFolder = index < steps.length - 1;
    const { name, ext } = posix.parse(step);
    const isTaken = (own: string) =>
      entryAt(join(drop, key, own)) && !(isFolder && entryAt(join(drop, key, own))?.isDirectory());
    let own = step;
    for (let number = 2; isTaken(own); number++) own = `${name} (${number})${ext}`;
    key = posix.join(key, own);
    if (isFolder) mkdirSync(join(drop, key), { recursive: true });
  }
  return key;
}
