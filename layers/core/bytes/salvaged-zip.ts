import { constants, createInflateRaw } from 'node:zlib';
import { asDamage, DocumentError, damaged } from '../model/errors.js';
import type { Warnings } from '../model/warnings.js';
import { type Parts, partKey } from './parts.js';
import { readAll, type Source } from './source.js';
import { ZipPackage } from './zip-package.js';

export interface NamedParts extends Parts {
  /** In the case in which they were written. */
  readonly writtenNames: string[];
}

/** A document's zip. If its directory is lost, as in a file that was cut short, the parts are found without it. */
export async function openZipParts(source: Source, warnings: Warnings): Promise<NamedParts> {
  try {
    return await ZipPackage.open(source);
  } catch (error) {
    const salvaged = error instanceof DocumentError ? new SalvagedZip(await readAll(source)) : undefined;
    if (!salvaged || salvaged.writtenNames.length === 0) throw error;
    warnings.add(
      'damaged-part',
      'The file has lost its zip directory, and perhaps some parts. It may have been cut short.',
    );
    return salvaged;
  }
}

const SIGNATURE = 'PK\x03\x04';
const HEADER = { size: 30, method: 8, compressedSize: 18, nameLength: 26, extraLength: 28 };
const STORED = 0;

class SalvagedZip implements NamedParts {
  readonly writtenNames: string[] = [];
  readonly #entries = new Map<string, { data: Buffer; isStored: boolean }>();

  constructor(bytes: Buffer) {
    for (let at = bytes.indexOf(SIGNATURE); at >= 0 && at + HEADER.size <= bytes.length; ) {
      const nameEnd = at + HEADER.size + bytes.readUInt16LE(at + HEADER.nameLength);
      const start = nameEnd + bytes.readUInt16LE(at + HEADER.extraLength);
      // A writer that streams gives the size only after the data, which then runs to the next header.
      const size = bytes.readUInt32LE(at + HEADER.compressedSize);
      const next = bytes.indexOf(SIGNATURE, start + size);
      const name = bytes.toString('utf8', at + HEADER.size, nameEnd);
      const data = bytes.subarray(start, size > 0 ? start + size : next < 0 ? undefined : next);
      this.writtenNames.push(name);
      this.#entries.set(partKey(name), { data, isStored: bytes.readUInt16LE(at + HEADER.method) === STORED });
      at = next;
    }
  }

  has(name: string): boolean {
    return this.#entries.has(partKey(name));
  }

  async *chunks(name: string): AsyncGenerator<Buffer> {
    const entry = this.#entries.get(partKey(name));
    if (!entry) throw damaged(`The part ${name} is missing.`);
    try {
      yield* entry.isStored ? [entry.data] : createInflateRaw({ finishFlush: constants.Z_SYNC_FLUSH }).end(entry.data);
    } catch (error) {
      throw asDamage(error, `part ${name}`);
    }
  }
}
