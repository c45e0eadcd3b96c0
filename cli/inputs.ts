import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { Settings } from '../layers/core/model/options.js';
import { isInside } from '../shared/local/file-store.js';
import { UsageError } from './arguments.js';
import { isAddress, type NamedFile, namedFile, requireExisting } from './named-file.js';
import { printable } from './terminal.js';

export interface InputFile {
  /** Where its result goes below the output folder, with "/" between folders. */
  key: string;
  path: string;
  /** Where it was named by an address. */
  member?: NamedFile;
}

export interface Inputs {
  files: InputFile[];
  /** Folders that could not be listed. Each is a failure, though it can have no manifest. */
  unlisted: { name: string; message: string }[];
  /** Pipes, sockets and devices, which could block for ever. */
  special: string[];
}

/** Every file at or below `paths`, but for those in `out`. Throws UsageError if results would collide or cover a source. */
export async function findInputs(paths: string[], out: string, settings: Settings): Promise<Inputs> {
  const realOut = await realPathOrNearest(resolve(out));
  const inputs: Inputs = { files: [], unlisted: [], special: [] };

  const walk = async (folder: string, prefix: string, ancestors: string[]): Promise<void> => {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: Error) => {
      inputs.unlisted.push({
        name: folder,
        message: `The folder cannot be listed (${error.message}). Check its permissions.`,
      });
      return [];
    });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const named = join(folder, entry.name);
      // A broken link is kept as a file, and gets a manifest that says so.
      const path = entry.isSymbolicLink() ? await realpath(named).catch(() => named) : named;
      const kind = entry.isSymbolicLink() ? await stat(path).catch(() => undefined) : entry;
      if (!kind || kind.isFile()) inputs.files.push({ key: prefix + entry.name, path });
      else if (!kind.isDirectory()) inputs.special.push(named);
      else if (path !== realOut && !ancestors.includes(path))
        await walk(path, `${prefix}${entry.name}/`, [...ancestors, path]);
    }
  };

  for (const given of new Set(paths.map((path) => resolve(path)))) {
    if (isAddress(given)) {
      const member = await namedFile(given, settings);
      // Windows allows no question mark in a name.
      const key = process.platform === 'win32' ? basename(given).replaceAll('?', '~') : basename(given);
      inputs.files.push({ key, path: member.path, member });
      continue;
    }
    const kind = await requireExisting(given);
    if (!kind.isDirectory() && !kind.isFile())
      throw new UsageError(`${printable(given)} is a pipe or a device. Save its content to a file first.`);
    const path = await realpath(given);
    if (kind.isDirectory()) await walk(path, '', [path]);
    else inputs.files.push({ key: basename(given), path });
  }
  refuseCollisions(inputs.files, realOut);
  return inputs;
}

async function realPathOrNearest(path: string): Promise<string> {
  return realpath(path).catch(async () => join(await realPathOrNearest(dirname(path)), basename(path)));
}

function refuseCollisions(files: InputFile[], out: string): void {
  const owners = new Map<string, InputFile>();
  const ownerAtOrAbove = (path: string): InputFile | undefined =>
    owners.get(path) ?? (path !== out && isInside(out, path) ? ownerAtOrAbove(dirname(path)) : undefined);
  // Shorter first, so that a result that would hold another is known before that other.
  for (const file of files.toSorted((a, b) => a.key.length - b.key.length)) {
    const other = ownerAtOrAbove(join(out, file.key));
    if (other) {
      throw new UsageError(
        printable(
          `${other.path} and ${file.path} would both be written to ${join(out, other.key)}. Give a folder that holds both, or convert them apart.`,
        ),
      );
    }
    owners.set(join(out, file.key), file);
  }
  const covered = files.find(({ path }) => ownerAtOrAbove(path));
  if (covered)
    throw new UsageError(
      printable(`A result would be written over the source ${covered.path}. Choose another folder for --out.`),
    );
}
