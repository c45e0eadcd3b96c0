// The one place where a member's name becomes a path.
import { lstatSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';

const LONGEST_NAME_BYTES = 200;
/** macOS allows 1,024 for the whole path. */
const LONGEST_PATH_BYTES = 700;
const FORBIDDEN = /[\p{Cc}<>:"|?*\u202a-\u202e\u2066-\u2069]/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))/i;

/**
 * A folder that gives each name a place of its own inside it, on any file system. It replaces nothing that is there,
 * and follows no link.
 */
export class SafeFolder {
  /** By their names in the archive. */
  readonly #folders = new Map<string, SafeFolder>();
  /** How often each name was wanted, as a file system that ignores case sees it. */
  readonly #taken = new Map<string, number>();

  constructor(
    readonly path: string,
    private readonly room = LONGEST_PATH_BYTES,
  ) {
    mkdirSync(path, { recursive: true });
  }

  /** Makes the folders on the way, and returns a path at which nothing is yet. */
  file(name: string): string {
    const segments = segmentsOf(name);
    const last = segments.pop() ?? '';
    const folder = this.#descend(segments);
    return folder.#freePath(last, false);
  }

  folder(name: string): SafeFolder {
    return this.#descend(segmentsOf(name));
  }

  /** For what is inside the file that `file` placed at `path`. */
  beside(name: string, path: string): SafeFolder {
    const parent = this.#descend(segmentsOf(name).slice(0, -1));
    return parent.#subfolder(`${path.slice(parent.path.length + 1)}.contents`);
  }

  #descend(segments: string[]): SafeFolder {
    let folder: SafeFolder = this;
    for (const segment of segments) {
      const inner = folder.#folders.get(segment) ?? folder.#subfolder(segment);
      folder.#folders.set(segment, inner);
      folder = inner;
    }
    return folder;
  }

  /** Where paths would grow too long, it is this folder again. */
  #subfolder(segment: string): SafeFolder {
    const room = this.room - Buffer.byteLength(safeName(segment)) - 1;
    return room < LONGEST_NAME_BYTES ? this : new SafeFolder(this.#freePath(segment, true), room);
  }

  #freePath(segment: string, isFolder: boolean): string {
    const wanted = safeName(segment);
    const keyOf = (name: string) => name.normalize('NFC').toUpperCase();
    for (let copy = (this.#taken.get(keyOf(wanted)) ?? 0) + 1; ; copy++) {
      const name = copy === 1 ? wanted : wanted.replace(isFolder ? /$/ : EXTENSION, ` (${copy})$&`);
      const existing = lstatSync(join(this.path, name), { throwIfNoEntry: false });
      if (this.#taken.has(keyOf(name)) || (existing && !(isFolder && existing.isDirectory()))) continue;
      this.#taken.set(keyOf(name), 1).set(keyOf(wanted), copy);
      return join(this.path, name);
    }
  }
}

const EXTENSION = /(?<=.)(\.\w{1,10})?$/s;

function segmentsOf(name: string): string[] {
  return name.split(/[\\/]/).filter((segment) => segment !== '' && segment !== '.');
}

function safeName(segment: string): string {
  const name =
    segment
      .toWellFormed()
      .replace(FORBIDDEN, '_')
      // Windows drops these at the end. It also makes ".." harmless.
      .replace(/(?<![. ])[. ]+$/, (ending) => '_'.repeat(ending.length))
      .replace(WINDOWS_DEVICE, '$1_') || 'unnamed';
  if (Buffer.byteLength(name) <= LONGEST_NAME_BYTES) return name;
  const [extension = ''] = EXTENSION.exec(name) ?? [];
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(LONGEST_NAME_BYTES - extension.length - 1));
  return `${name.slice(0, read)}~${extension}`;
}
