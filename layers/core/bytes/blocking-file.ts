import { closeSync, openSync, readSync } from 'node:fs';
import type { Source } from './source.js';

/** A smaller file is read faster whole. */
const LEAST_BYTES = 1 << 21;

/** A large file, for an engine that asks for its bytes as it goes and can neither wait nor be thrown at. */
export class BlockingFile {
  bytesRead = 0;
  #fault: unknown;

  private constructor(private readonly descriptor: number) {}

  /** Nothing if the source is small, or is no file. */
  static of({ path, size }: Source): BlockingFile | undefined {
    return path !== undefined && size >= LEAST_BYTES ? new BlockingFile(openSync(path, 'r')) : undefined;
  }

  /** Whether it could be filled. */
  fill(target: Uint8Array, offset: number): boolean {
    try {
      let filled = 0;
      for (let count = 1; count > 0 && filled < target.length; filled += count)
        count = readSync(this.descriptor, target, filled, target.length - filled, offset + filled);
      this.bytesRead += filled;
      return filled === target.length;
    } catch (error) {
      this.#fault ??= error;
      return false;
    }
  }

  /** Throws the first read that failed, which the engine will have taken for damage. */
  close(): void {
    closeSync(this.descriptor);
    if (this.#fault) throw this.#fault;
  }
}
