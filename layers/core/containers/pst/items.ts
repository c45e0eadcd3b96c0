// A mail store's items ([MS-PST] 2.4), as the messages that an MSG file would hold.
import { openCompoundFile } from '../../bytes/compound-file.js';
import { integerOf, type MapiAttachment, type MapiMessage, type Properties, TYPE } from '../../bytes/mapi/message.js';
import { type KeyOf, NAME_TABLES, readNames } from '../../bytes/mapi/names.js';
import { ATTACHED, ATTACHMENT, MESSAGE } from '../../bytes/mapi/tags.js';
import type { Warnings } from '../../model/warnings.js';
import type { Node, NodeDatabase } from './database.js';
import { Heap, NODE_TYPE_MASK, type StoredProperty } from './heap.js';

const RECIPIENT_TABLE = 0x692;
const ATTACHMENT_NODE_TYPE = 0x05;
/** These number a table's rows, and mean nothing outside it. */
const ROW_PROPERTIES = new Set([0x67f2, 0x67f3]);
/** A subject may begin with this character, and then with the length of its "RE: ". */
const HAS_PREFIX_LENGTH = 1;

export class Items {
  #keyOf: KeyOf = readNames({});

  constructor(
    private readonly database: NodeDatabase,
    private readonly warnings: Warnings,
  ) {}

  async readNames(node: Node): Promise<void> {
    const tables = await this.some(node, Object.values(NAME_TABLES));
    const table = (number: number) => tables.get(number)?.values[0];
    const { sets, entries, strings } = NAME_TABLES;
    this.#keyOf = readNames({ sets: table(sets), entries: table(entries), strings: table(strings) });
  }

  /** Only those of a node's properties, so that a listing reads no bodies. */
  async some(node: Node, numbers: number[]): Promise<Properties> {
    const stored = (await Heap.open(this.database, node)).properties();
    return this.#loaded(stored.filter(({ number }) => numbers.includes(number)));
  }

  async message(node: Node): Promise<MapiMessage> {
    const heap = await Heap.open(this.database, node);
    const message: MapiMessage = { properties: await this.#loaded(heap.properties()), recipients: [], attachments: [] };
    const subnodes = await this.warnings.sparing("An item's recipients and attachments", () => heap.subnodes());
    const recipientTable = subnodes?.get(RECIPIENT_TABLE);
    await this.warnings.sparing("An item's recipients", async () => {
      const rows = recipientTable ? await (await Heap.open(this.database, recipientTable)).rows() : [];
      for (const row of rows) message.recipients.push(await this.#loaded(row));
    });
    // By the subnodes themselves: the table of attachments only repeats them.
    for (const subnode of subnodes?.values() ?? []) {
      if ((subnode.id & NODE_TYPE_MASK) !== ATTACHMENT_NODE_TYPE) continue;
      const attachment = await this.warnings.sparing('An attachment', () => this.#attachment(subnode));
      message.attachments.push(attachment ?? { properties: new Map(), load: async () => undefined });
    }
    return message;
  }

  async #attachment(node: Node): Promise<MapiAttachment> {
    const heap = await Heap.open(this.database, node);
    const stored = heap.properties();
    const properties = await this.#loaded(stored.filter(({ number }) => number !== ATTACHMENT.data));
    const load = async () => {
      const { type, values: [data] = [] } =
        (await stored.find(({ number }) => number === ATTACHMENT.data)?.load()) ?? {};
      if (type !== TYPE.object || !data) return data;
      const inner = await heap.subnode(data.readUInt32LE());
      if (integerOf(properties, ATTACHMENT.method) === ATTACHED.message) return this.message(inner);
      return openCompoundFile(Buffer.concat(await this.database.data(inner.data)), this.warnings);
    };
    return { properties, load };
  }

  async #loaded(stored: StoredProperty[]): Promise<Properties> {
    const properties: Properties = new Map();
    for (const { number, load } of stored) {
      const key = this.#keyOf(number);
      if (key === undefined || ROW_PROPERTIES.has(number)) continue;
      const property = await this.warnings.sparing('A property of an item', load);
      const [value] = property?.values ?? [];
      if (!property || property.type === TYPE.object) continue;
      const characterBytes = property.type === TYPE.string ? 2 : 1;
      if (key === MESSAGE.subject && value?.length && value.readUIntLE(0, characterBytes) === HAS_PREFIX_LENGTH)
        property.values = [value.subarray(2 * characterBytes)];
      properties.set(key, property);
    }
    return properties;
  }
}
