// Outlook's PST and OST. Each item becomes an MSG file in its folder.
import { type Properties, timeOf } from '../../bytes/mapi/message.js';
import { writeMsg } from '../../bytes/mapi/msg-writer.js';
import { MESSAGE } from '../../bytes/mapi/tags.js';
import { Texts } from '../../bytes/mapi/texts.js';
import type { Source } from '../../bytes/source.js';
import { asDamage } from '../../model/errors.js';
import { type ArchiveEntry, nameFromTitle } from '../../model/member.js';
import { isoDate } from '../../model/metadata.js';
import type { Unpacking } from '../unpackers.js';
import { type Node, NodeDatabase } from './database.js';
import { NODE_TYPE_MASK } from './heap.js';
import { Items } from './items.js';

const NODE = { names: 0x61, rootFolder: 0x122 };
/** Search folders only point at items, and the other kind of message holds a folder's views and rules. */
const NODE_TYPE = { folder: 0x02, message: 0x04 };
const TIMES = [MESSAGE.delivered, MESSAGE.submitted, MESSAGE.modified];
const DESCRIBING = [MESSAGE.subject, MESSAGE.displayName, MESSAGE.codePage, MESSAGE.internetCodePage, MESSAGE.locale];
const WITHOUT_FOLDER = 'Items with no folder/';

export async function* unpack(source: Source, { settings, warnings }: Unpacking): AsyncGenerator<ArchiveEntry> {
  const database = await NodeDatabase.open(source);
  const items = new Items(database, warnings);
  // Every node names its folder. The folders' own tables say the same, and are the first thing to break.
  const byFolder = new Map<number, Node[]>();
  for await (const node of database.nodes(warnings)) {
    if (node.id === NODE.names) await warnings.sparing('The names of properties', () => items.readNames(node));
    if (node.id === NODE.rootFolder || !Object.values(NODE_TYPE).includes(node.id & NODE_TYPE_MASK)) continue;
    if (!byFolder.get(node.parent)?.push(node)) byFolder.set(node.parent, [node]);
  }

  const describe = async (node: Node) => {
    // What is wrong with an item is told when it is opened.
    const properties: Properties = await items.some(node, [...DESCRIBING, ...TIMES]).catch((error: unknown) => {
      asDamage(error, 'item');
      return new Map();
    });
    const texts = new Texts(properties, settings.encoding, warnings);
    const title = texts.one(MESSAGE.subject) ?? texts.one(MESSAGE.displayName);
    const time = TIMES.map((key) => timeOf(properties, key)).find(Boolean);
    return { title: nameFromTitle(title, 'Untitled'), modified: isoDate(time) };
  };
  async function* content(node: Node): AsyncGenerator<Buffer> {
    try {
      yield await writeMsg(await items.message(node));
    } catch (error) {
      throw asDamage(error, 'item');
    }
  }
  async function* entriesIn(folder: number, path: string): AsyncGenerator<ArchiveEntry> {
    const nodes = byFolder.get(folder) ?? [];
    byFolder.delete(folder);
    const ofType = (type: number) => nodes.filter(({ id }) => (id & NODE_TYPE_MASK) === type);
    for (const node of ofType(NODE_TYPE.message)) {
      const { title, modified } = await describe(node);
      yield { kind: 'file', name: `${path}${title}.msg`, modified, content: () => content(node) };
    }
    for (const node of ofType(NODE_TYPE.folder)) {
      const name = `${path}${(await describe(node)).title}/`;
      yield { kind: 'folder', name };
      yield* entriesIn(node.id, name);
    }
  }
  yield* entriesIn(NODE.rootFolder, '');
  for (const folder of byFolder.keys()) yield* entriesIn(folder, WITHOUT_FOLDER);
}
