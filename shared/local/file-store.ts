import { createHash, randomUUID } from 'node:crypto';
import { accessSync, constants, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { chunksOf, openFileSource, withFileSource } from '../../layers/core/bytes/source.js';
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

function orUnavailable<Result>(attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    throwUnavailable(error);
  }
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/**
 * Files as objects. They have no versions, and a conditional write guards against this process only. Small
 * operations block, since a trip through the thread pool costs more than they do.
 */
export class FileStore implements Store {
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
    orUnavailable(() => accessSync(this.pathOf(key), constants.R_OK));
    return {};
  }

  read({ key }: ObjectRef, offset: number, length: number): Promise<Uint8Array> {
    return withFileSource({ path: this.pathOf(key) }, (source) => source.read(offset, length)).catch(throwUnavailable);
  }

  async *stream({ key }: ObjectRef): AsyncGenerator<Uint8Array> {
    const source = orUnavailable(() => openFileSource({ path: this.pathOf(key) }));
    try {
      yield* chunksOf(source);
    } finally {
      source.close();
    }
  }

  async getJson(key: string): Promise<{ text: string; tag: string } | undefined> {
    return this.#readJson(key);
  }

  async putJson(key: string, text: string): Promise<void> {
    const temporary = this.#temporaryBeside(key);
    try {
      writeFileSync(temporary, text);
      renameSync(temporary, this.pathOf(key));
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
  }

  /** Nothing is awaited between the test and the write, so no other write can come between them. */
  async putJsonIf(key: string, text: string, tag: string | undefined): Promise<boolean> {
    if (this.#readJson(key)?.tag !== tag) return false;
    await this.putJson(key, text);
    return true;
  }

  async putFile(key: string, path: string): Promise<void> {
    const temporary = this.#temporaryBeside(key);
    try {
      renameSync(path, this.pathOf(key));
    } catch (error) {
      if (codeOf(error) !== 'EXDEV') throw error;
      await copyFile(path, temporary)
        .then(() => renameSync(temporary, this.pathOf(key)))
        .finally(() => rmSync(temporary, { force: true }));
    }
  }

  #readJson(key: string): { text: string; tag: string } | undefined {
    if (!statSync(this.pathOf(key), { throwIfNoEntry: false })) return undefined;
    const text = readFileSync(this.pathOf(key), 'utf8');
    return { text, tag: createHash('sha256').update(text).digest('hex') };
  }

  /** Makes the key's folder. What is written here is then renamed, so that nobody sees half a file. */
  #temporaryBeside(key: string): string {
    const folder = dirname(this.pathOf(key));
    mkdirSync(folder, { recursive: true });
    return join(folder, `.${randomUUID()}.tmp`);
  }
}
