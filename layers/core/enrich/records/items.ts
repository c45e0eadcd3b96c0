// The named values that a template reads. As in Notes, a name ignores case, and an item may have several values.
import type { MailAddress } from '../../model/mail-metadata.js';
import type { Metadata } from '../../model/metadata.js';
import type { Facts, Relative } from '../facts.js';
import { type Dated, type Moment, momentOf, momentText, notesPattern, USUAL_STYLE } from './moments.js';

export interface ItemValue extends Dated {
  address?: MailAddress;
}

export interface Item {
  name: string;
  values: ItemValue[];
  /** Its value is only the start of the body, which is written from its file. */
  isBody?: true;
  /** It is the entities of this type, but not all of them. */
  cutType?: string | undefined;
  /** Another name for values that have one of their own, which `_ATTRS` lists. */
  isAlias?: boolean;
}

export class Items {
  readonly #byName = new Map<string, Item>();

  get(name: string): Item | undefined {
    return this.#byName.get(name.toLowerCase());
  }

  listed(): Item[] {
    return [...this.#byName.values()].filter(({ isAlias }) => !isAlias);
  }

  /** The first of a name stays. */
  put(item: Item): void {
    if (item.values.length > 0 && !this.get(item.name)) this.#byName.set(item.name.toLowerCase(), item);
  }

  /** Any JSON. What is nested is named by its path, such as "mail/to". */
  add(source: object, { prefix = '', isAlias = false } = {}): this {
    return this.addPairs(pairsOf(source, prefix), isAlias);
  }

  /** Those of one name become one item. */
  addPairs(pairs: [string, ItemValue][], isAlias = false): this {
    const gathered = new Map<string, Item>();
    for (const [name, value] of pairs.filter(([, { text }]) => text !== '')) {
      const item = gathered.get(name.toLowerCase()) ?? { name, values: [], isAlias };
      item.values.push(value);
      gathered.set(name.toLowerCase(), item);
    }
    for (const item of gathered.values()) this.put(item);
    return this;
  }
}

const ADDRESS_LISTS = /(^|\/)mail\/(from|sender|to|cc|bcc|replyTo)$/;

function pairsOf(source: unknown, path: string): [string, ItemValue][] {
  if (source === undefined || source === null) return [];
  if (Array.isArray(source)) return source.flatMap((one) => pairsOf(one, path));
  if (typeof source !== 'object') return [[path, { text: `${source}` }]];
  const inner = Object.entries(source).flatMap(([key, value]) => pairsOf(value, path ? `${path}/${key}` : key));
  return ADDRESS_LISTS.test(path) ? [[path, addressValue(source)], ...inner] : inner;
}

function addressValue(address: MailAddress): ItemValue {
  const { name, address: mailbox } = address;
  return { text: name && mailbox ? `${name} <${mailbox}>` : (name ?? mailbox ?? ''), address };
}

/** `attributes` are those of the objects that the user's graph matches with the document. */
export function documentItems(document: Relative & Partial<Facts>, zone: string, attributes: object[] = []): Items {
  const { file, language, metadata, fields = [], entities = [] } = document;
  const { custom = {}, customTypes: _, ...standard } = metadata ?? {};
  const items = new Items();
  items.addPairs([...fields].map(([key, text]) => [key.replace(/\[\d+\]/g, ''), { text }]));
  for (const own of attributes) items.add(own);
  if (metadata) items.addPairs(notesPairs(metadata, zone), true);
  const created = { text: metadata?.created ?? '', utcOffset: metadata?.mail?.utcOffset };
  items
    .addPairs([['created', created]])
    .add({ language })
    .add(standard)
    .add(file);
  // A Notes item of several values was joined when it was read.
  const parted = Object.entries(custom).map(([name, value]) => [
    name,
    file.format === 'dxl' ? `${value}`.split('; ') : value,
  ]);
  items.add(Object.fromEntries(parted));
  items.addPairs(
    (metadata?.mail?.otherHeaders ?? []).map(({ name, value }) => [name, { text: value }]),
    true,
  );
  items.add({ file, metadata }, { isAlias: true });
  for (const [type, { values, isCut }] of entities) {
    const item = { values: [...values].map((text) => ({ text })), cutType: isCut ? type : undefined };
    items.put({ ...item, name: `entities/${type}` });
    items.put({ ...item, name: type, isAlias: true });
  }
  return items;
}

const IMPORTANCE = { high: '1', low: '3' };

/** A mail, an appointment or a task under the names that Notes gives its fields, whatever program wrote it. */
function notesPairs({ mail, appointment, task, created, custom }: Metadata, zone: string): [string, ItemValue][] {
  if (!mail) return [];
  const { start = task?.start, end, location } = appointment ?? {};
  const isNotesForm = mail.itemClass && !/^(IPM|REPORT)\b/i.test(mail.itemClass);
  const usualForm = appointment ? 'Appointment' : task ? 'Task' : mail.inReplyTo ? 'Reply' : 'Memo';
  const addresses = {
    From: mail.from,
    Principal: mail.from,
    SendTo: mail.to,
    CopyTo: mail.cc,
    BlindCopyTo: mail.bcc,
    ReplyTo: mail.replyTo,
    ...(appointment && { Chair: mail.from, RequiredAttendees: mail.to, OptionalAttendees: mail.cc }),
  };
  const dates = {
    PostedDate: created,
    DeliveredDate: mail.received,
    ...Object.fromEntries(
      ['DateTime', 'Date', 'Time'].flatMap((part) => [
        [`Start${part}`, start],
        [`End${part}`, end],
      ]),
    ),
    DueDateTime: task?.due,
    DueDate: task?.due,
  };
  const texts = {
    Form: isNotesForm ? mail.itemClass : usualForm,
    Importance: mail.importance ? IMPORTANCE[mail.importance] : '2',
    Location: location,
    $MessageID: mail.messageId,
    In_Reply_To: mail.inReplyTo,
  };
  const dated = (name: string, iso: string): ItemValue => {
    const value = { text: iso, iso, utcOffset: name === 'DeliveredDate' ? undefined : mail.utcOffset };
    const moment = momentOf(value);
    return moment
      ? { ...value, text: momentText(moment, notesPattern(moment, USUAL_STYLE), USUAL_STYLE, zone) }
      : value;
  };
  const pairs: [string, ItemValue][] = [
    ...Object.entries(addresses).flatMap(([name, list = []]) =>
      list.map((one): [string, ItemValue] => [name, addressValue(one)]),
    ),
    ...Object.entries(dates).flatMap(([name, iso]): [string, ItemValue][] => (iso ? [[name, dated(name, iso)]] : [])),
    ...pairsOf(texts, ''),
  ];
  // A Notes document has these itself, and they need not be the sender and the recipients.
  return pairs.filter(([name]) => !(/^(Principal|Chair|\w+Attendees)$/.test(name) && name in custom));
}

/** Notes' common name: "Sales" of "CN=Sales/O=Orchard", and the name of "Name <address>". */
export function commonName({ text, address }: ItemValue): string {
  const name = address ? (address.name ?? address.address ?? '') : text.replace(/^"?(.+?)"?\s*<[^<>]*>$/, '$1');
  return name.replace(/^CN=/i, '').replace(/\/.*/s, '').trim();
}

export function textOf(item: Item | undefined): string {
  return item?.values.map(({ text }) => text).join(', ') ?? '';
}

export function firstMoment(item: Item | undefined): Moment | undefined {
  return item?.values[0] && momentOf(item.values[0]);
}
