import { damaged } from '../model/errors.js';
import type { Chunks, XmlElement } from './xml.js';

/** The named parts of one document, whether they lie in a zip or in one XML file. */
export interface Parts {
  has(name: string): boolean;
  /** Throws DocumentError if the part is missing or damaged. */
  chunks(name: string): Chunks;
  /** A part that is parsed already. */
  tree?(name: string): XmlElement | undefined;
}

/** Part names ignore case, and some producers on Windows write backslashes. */
export function partKey(name: string): string {
  return name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

export class MemoryParts implements Parts {
  readonly #parts = new Map<string, XmlElement | Buffer>();

  set(name: string, content: XmlElement | Buffer): void {
    this.#parts.set(partKey(name), content);
  }

  has(name: string): boolean {
    return this.#parts.has(partKey(name));
  }

  *chunks(name: string): Generator<Buffer> {
    const content = this.#parts.get(partKey(name));
    if (!Buffer.isBuffer(content)) throw damaged(`The part ${name} is missing.`);
    yield content;
  }

  tree(name: string): XmlElement | undefined {
    const content = this.#parts.get(partKey(name));
    return Buffer.isBuffer(content) ? undefined : content;
  }
}
