// All the objects of a document, which refer to each other by number. Apple publishes no schema of them.
import type { IwaObject, IwaPackage } from '../../../bytes/iwork-package.js';
import { Message } from '../../../bytes/protobuf.js';
import type { Warnings } from '../../../model/warnings.js';

const METADATA = { id: 2, files: 4, fileId: 1, preferredName: 3, name: 4 };

export class Objects {
  readonly #byId = new Map<number, IwaObject>();
  /** Those that lie in the same archive, by the id of each. */
  readonly #neighbours = new Map<number, IwaObject[]>();

  private constructor(private readonly pack: IwaPackage) {}

  static async of(pack: IwaPackage, warnings: Warnings): Promise<Objects> {
    const objects = new Objects(pack);
    for (const archive of pack.archives) {
      const own = (await warnings.sparing(archive, () => pack.objectsIn(archive))) ?? [];
      for (const object of own) {
        objects.#byId.set(object.id, object);
        objects.#neighbours.set(object.id, own);
      }
    }
    return objects;
  }

  get all(): IwaObject[] {
    return [...this.#byId.values()];
  }

  beside(id: number): IwaObject[] {
    return this.#neighbours.get(id) ?? [];
  }

  typeOf(id: number): number | undefined {
    return this.#byId.get(id)?.type;
  }

  /** Empty where there is none. */
  get(id: number | undefined): Message {
    return new Message(this.#byId.get(id ?? 0)?.bytes);
  }

  /** The object that a field refers to. */
  follow(message: Message, field: number): Message {
    return this.get(idsIn(message, field)[0]);
  }

  fileLoader(id: number | undefined): (() => Promise<Buffer>) | undefined {
    const file = this.get(METADATA.id)
      .messages(METADATA.files)
      .find((one) => one.number(METADATA.fileId) === id);
    const name = `Data/${file?.text(METADATA.name) || file?.text(METADATA.preferredName)}`;
    return this.pack.has(name) ? () => this.pack.read(name) : undefined;
  }
}

export function idsIn(message: Message, field: number): number[] {
  return message.messages(field).map((reference) => reference.number(1) ?? 0);
}
