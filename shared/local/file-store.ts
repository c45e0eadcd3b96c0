import { createHash, randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import { access, copyFile, mkdir, open, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { withFileSource } from '../../layers/core/bytes/source.js';
import { type ObjectRef, ObjectUnavailable, type Store } from '../ports.js';

const REMEDIES: Record<string, string> = {
  ENOENT:
    'The file is not there: it was moved or deleted, it is a broken link, or its name is not UTF-8. Restore or rename it.',
  EACCES: 'There is no permission to read the file. Check its owner and mode.',
  EPERM: 'There is no permission to read the file. Check its owner and mode.',
  ELOOP: 'The file is a link that leads back to itself. Mend or remove it.',
};

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

function throwUnavailable(error: unknown): never {
  const remedy = REMEDIES[codeOf(error)];
  throw remedy ? new ObjectUnavailable(remedy) : error;
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Files as objects. They have no versions, and a conditional write guards against this process only. */
export class FileStore implements Store {
  readonly #writing = new Set<string>();

  constructor(
    readonly location: string,
    readonly pathOf: (key: string) => string,
  ) {}

  static inFolder(folder: string): FileStore {
    const root = resolve(folder);
    return new FileStore(root, (key) => {
      const path = join(root, key);
      if (!isInside(root, path)) throw new Error(`The key ${JSON.stringify(key)} leads out of ${root}.`);
      return path;
    });
  }

  async fields({ key }: ObjectRef): Promise<Record<string, string>> {
    await access(this.pathOf(key), constants.R_OK).catch(throwUnavailable);
    return {};
  }

  read({ key }: ObjectRef, offset: number, length: number): Promise<Uint8Array> {
    return withFileSource({ path: this.pathOf(key) }, (source) => source.read(offset, length)).catch(throwUnavailable);
  }

  async *stream({ key }: ObjectRef): AsyncGenerator<Uint8Array> {
    const handle = await open(this.pathOf(key), 'r').catch(throwUnavailable);
    yield* handle.createReadStream();
  }

  async getJson(key: string): Promise<{ text: string; tag: string } | undefined> {
    try {
      const text = await readFile(this.pathOf(key), 'utf8');
      return { text, tag: createHash('sha256').update(text).digest('hex') };
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  putJson(key: string, text: string): Promise<void> {
    return this.#replace(key, (temporary) => writeFile(temporary, text));
  }

  async putJsonIf(key: string, text: string, tag: string | undefined): Promise<boolean> {
    if (this.#writing.has(key)) return false;
    this.#writing.add(key);
    try {
      if ((await this.getJson(key))?.tag !== tag) return false;
      await this.putJson(key, text);
      return true;
    } finally {
      this.#writing.delete(key);
    }
  }

  async putFile(key: string, path: string): Promise<void> {
    const target = this.pathOf(key);
    await mkdir(dirname(target), { recursive: true });
    try {
      await rename(path, target);
    } catch (error) {
      if (codeOf(error) !== 'EXDEV') throw error;
      await this.#replace(key, (temporary) => copyFile(path, temporary));
    }
  }

  /** Written beside the target and renamed, so that nobody sees half a file. */
  async #replace(key: string, write: (temporary: string) => Promise<void>): Promise<void> {
    const target = this.pathOf(key);
    const temporary = join(dirname(target), `.${randomUUID()}.tmp`);
    await mkdir(dirname(target), { recursive: true });
    try {
      await write(temporary);
      await rename(temporary, target);
    } catch (error) {
      await rm(temporary, { force: true });
      throw error;
    }
  }
}
