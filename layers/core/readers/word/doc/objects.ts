import { inflateSync } from 'node:zlib';
import { isCompoundFile, type OleStorage } from '../../../bytes/compound-file.js';
import type { Picture } from '../../../model/document.js';
import type { Formula } from '../../../model/formula.js';
import { equationOfObject } from '../../math/equation-editor.js';
import type { EmbeddedObject } from '../../office/embedded.js';

const HEADER = { size: 8, length: 4 };

/** The OLE objects of a DOC: equations for the text, and the rest for children. */
export class ObjectPool {
  /** In the order of the text. */
  readonly #previews = new Map<string, Picture | undefined>();

  private constructor(
    private readonly storages: ReadonlyMap<string, OleStorage>,
    private readonly equations: ReadonlyMap<string, Formula>,
    /** An encrypted document keeps its objects in its data stream. */
    private readonly encryptedData: Buffer | undefined,
  ) {}

  static async open(root: OleStorage, encryptedData: Buffer | undefined): Promise<ObjectPool> {
    const pool = root.storage('ObjectPool');
    const equations = new Map<string, Formula>();
    for (const [name, storage] of pool?.storages ?? []) {
      const formula = await equationOfObject(storage);
      if (formula) equations.set(name, formula);
    }
    return new ObjectPool(pool?.storages ?? new Map(), equations, pool ? undefined : encryptedData);
  }

  /** Takes note of an object in the text. Returns its formula if it is an equation. */
  meet(id: number, preview: Picture | undefined): Formula | undefined {
    this.#previews.set(`_${id}`, preview);
    return this.equations.get(`_${id}`);
  }

  *objects(codePage: number | undefined): Generator<EmbeddedObject> {
    const keys = [...new Set([...this.#previews.keys(), ...this.storages.keys()])].filter(
      (key) => !this.equations.has(key),
    );
    for (const [index, key] of keys.entries()) {
      const load = async () =>
        this.storages.get(key) ?? (this.encryptedData && objectInData(this.encryptedData, Number(key.slice(1))));
      yield { name: `object${index + 1}`, preview: this.#previews.get(key), codePage, load };
    }
  }
}

function objectInData(data: Buffer, offset: number): Buffer {
  const bytes = data.subarray(offset + HEADER.size, offset + data.readUInt32LE(offset + HEADER.length));
  return isCompoundFile(bytes) ? bytes : inflateSync(bytes.subarray(4));
}
