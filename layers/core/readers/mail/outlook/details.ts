// The fields of appointments, contacts, tasks and journal entries ([MS-OXOCAL], [MS-OXOCNTC], [MS-OXOTASK], [MS-OXOJRNL]).
import { integerOf, type PropertyKey, TYPE, timeOf } from '../../../bytes/mapi/message.js';
import { namedKey, PUBLIC_STRINGS, propertySet } from '../../../bytes/mapi/names.js';
import { MESSAGE } from '../../../bytes/mapi/tags.js';
import { isoDate, withoutBlanks } from '../../../model/metadata.js';
import type { Details, Line } from '../mail-document.js';
import type { Item } from './item.js';

const inSet = (firstField: number) => (id: number) => namedKey(propertySet(firstField), id);
const [ofAppointment, ofTask, ofContact, ofJournal] = [inSet(0x62002), inSet(0x62003), inSet(0x62004), inSet(0x6200a)];

// biome-ignore format: a table
const APPOINTMENT = {
  location: ofAppointment(0x8208), start: ofAppointment(0x820d), end: ofAppointment(0x820e), allDay: ofAppointment(0x8215),
  recurrence: ofAppointment(0x8232), plainStart: 0x0060, plainEnd: 0x0061,
};
// biome-ignore format: a table
const TASK = {
  status: ofTask(0x8101), done: ofTask(0x8102), start: ofTask(0x8104), due: ofTask(0x8105), completed: ofTask(0x810f),
  owner: ofTask(0x811f),
};
const TASK_STATUSES = ['Not started', 'In progress', 'Completed', 'Waiting on someone else', 'Deferred'];
const JOURNAL = { kind: ofJournal(0x8700), start: ofJournal(0x8706), end: ofJournal(0x8708) };
// biome-ignore format: a table
const CONTACT = {
  company: 0x3a16, jobTitle: 0x3a17, department: 0x3a18, anniversary: 0x3a41, birthday: 0x3a42, listMembers: ofContact(0x8054),
};

type Labelled = Record<string, PropertyKey>;

const EMAILS: Labelled = { Email: ofContact(0x8083), 'Email 2': ofContact(0x8093), 'Email 3': ofContact(0x80a3) };
// biome-ignore format: a table
const PHONES: Labelled = {
  'Business phone': 0x3a08, 'Business phone 2': 0x3a1b, 'Home phone': 0x3a09, 'Home phone 2': 0x3a2f, 'Mobile phone': 0x3a1c,
  'Primary phone': 0x3a1a, 'Company phone': 0x3a57, 'Car phone': 0x3a1e, 'Other phone': 0x3a1f, "Assistant's phone": 0x3a2e,
  Callback: 0x3a02, Radio: 0x3a1d, Pager: 0x3a21, 'Business fax': 0x3a24, 'Home fax': 0x3a25, 'Other fax': 0x3a23,
};
/** The whole address, and then its street, city, region, postal code and country. */
const ADDRESSES: Record<string, PropertyKey[]> = {
  'Business address': [0x801b, 0x8045, 0x8046, 0x8047, 0x8048, 0x8049].map(ofContact),
  'Home address': [ofContact(0x801a), 0x3a5d, 0x3a59, 0x3a5c, 0x3a5b, 0x3a5a],
  'Other address': [ofContact(0x801c), 0x3a63, 0x3a5f, 0x3a62, 0x3a61, 0x3a60],
};
const WEB_PAGES: Labelled = { 'Web page': 0x3a51, 'Personal web page': 0x3a50 };
// biome-ignore format: a table
const OTHER_CONTACT_FIELDS: Labelled = {
  Nickname: 0x3a4f, Office: 0x3a19, Profession: 0x3a46, Manager: 0x3a4e, Assistant: 0x3a30, Partner: 0x3a48, Children: 0x3a58,
  'Instant messaging': ofContact(0x8062),
};
const HALF_A_DAY = 12 * 3_600_000;

const KINDS: [RegExp, (item: Item) => Details][] = [
  [/^IPM\.(Appointment|Schedule\.Meeting|Microsoft Schedule|OLE\.CLASS\.\{00061055)/i, appointment],
  [/^IPM\.(Contact|DistList)/i, contact],
  [/^IPM\.Task/i, task],
  [/^IPM\.Activity/i, journalEntry],
];

export function detailsOf(item: Item): Details {
  const itemClass = item.texts.one(MESSAGE.class) ?? '';
  const { metadata, lines = [] } = KINDS.find(([kind]) => kind.test(itemClass))?.[1](item) ?? {};
  const keywords = item.texts.all(namedKey(PUBLIC_STRINGS, 'Keywords'));
  return {
    metadata: { modified: instant(item, MESSAGE.modified), keywords, ...metadata },
    lines: [...lines, ['Categories', keywords.join(', ')]],
  };
}

function instant({ properties }: Item, key: PropertyKey): string | undefined {
  return isoDate(timeOf(properties, key));
}

/** A day is stored as its midnight in the writer's zone, which the nearest midnight in UTC gives back. */
function day({ properties }: Item, key: PropertyKey): string | undefined {
  const time = timeOf(properties, key);
  return time && isoDate(new Date(time.getTime() + HALF_A_DAY))?.slice(0, 10);
}

function appointment(item: Item): Details {
  const allDay = Boolean(integerOf(item.properties, APPOINTMENT.allDay));
  const when = (key: PropertyKey) => (allDay ? day : instant)(item, key);
  const start = when(APPOINTMENT.start) ?? when(APPOINTMENT.plainStart);
  const end = when(APPOINTMENT.end) ?? when(APPOINTMENT.plainEnd);
  const [location, recurrence] = [item.texts.one(APPOINTMENT.location), item.texts.one(APPOINTMENT.recurrence)];
  return {
    metadata: { appointment: withoutBlanks({ start, end, ...(allDay && { allDay }), location, recurrence }) },
    lines: Object.entries({ Start: start, End: end, Location: location, Recurrence: recurrence }),
  };
}

function task(item: Item): Details {
  const { type, values: [done] = [] } = item.properties.get(TASK.done) ?? {};
  const percentComplete =
    type === TYPE.float64 && done?.length === 8 ? Math.round(100 * done.readDoubleLE()) : undefined;
  const [start, due, completed] = [TASK.start, TASK.due, TASK.completed].map((key) => day(item, key));
  const [status, owner] = [TASK_STATUSES[integerOf(item.properties, TASK.status) ?? -1], item.texts.one(TASK.owner)];
  const progress = percentComplete === undefined ? undefined : `${percentComplete}%`;
  return {
    metadata: { task: withoutBlanks({ start, due, completed, status, percentComplete, owner }) },
    lines: Object.entries({
      Start: start,
      Due: due,
      Status: status,
      Done: progress,
      Completed: completed,
      Owner: owner,
    }),
  };
}

function journalEntry(item: Item): Details {
  const [start, end] = [instant(item, JOURNAL.start), instant(item, JOURNAL.end)];
  return { metadata: {}, lines: Object.entries({ Kind: item.texts.one(JOURNAL.kind), Start: start, End: end }) };
}

function contact(item: Item): Details {
  const { texts } = item;
  const linesOf = (fields: Labelled) =>
    Object.entries(fields).map(([label, key]): Line => [label, texts.all(key).join(', ')]);
  const valuesOf = (lines: Line[]) => lines.flatMap(([, value]) => value || []);
  const [emails, phones, webPages] = [linesOf(EMAILS), linesOf(PHONES), linesOf(WEB_PAGES)];
  const addresses = Object.entries(ADDRESSES).map(([label, [whole = 0, ...parts]]): Line => {
    const written = texts.one(whole) ?? parts.flatMap((part) => texts.all(part)).join('\n');
    return [label, written.trim().replace(/\s*\n\s*/g, ', ')];
  });
  const [name, company, department, jobTitle] = [
    MESSAGE.displayName,
    CONTACT.company,
    CONTACT.department,
    CONTACT.jobTitle,
  ].map((key) => texts.one(key));
  const [birthday, anniversary] = [day(item, CONTACT.birthday), day(item, CONTACT.anniversary)];
  const lists = {
    emails: valuesOf(emails),
    phones: valuesOf(phones),
    addresses: valuesOf(addresses),
    webPages: valuesOf(webPages),
  };
  return {
    metadata: { contact: withoutBlanks({ name, company, department, jobTitle, ...lists, birthday, anniversary }) },
    lines: [
      ...Object.entries({ Name: name, Company: company, Department: department, 'Job title': jobTitle }),
      ...[emails, phones, addresses, webPages, linesOf(OTHER_CONTACT_FIELDS)].flat(),
      ...Object.entries({ Birthday: birthday, Anniversary: anniversary, Members: listMembers(item) }),
    ],
  };
}

const ONE_OFF = { flagsAt: 23, isUnicode: 0x80, textsAt: 24 };

/** Each member of a contact group is a name, a kind of address and an address ([MS-OXCDATA] 2.2.5.1). */
function listMembers({ properties, texts }: Item): string {
  const members = (properties.get(CONTACT.listMembers)?.values ?? []).map((entry) => {
    const bytes = entry.subarray(ONE_OFF.textsAt);
    const isUnicode = (entry[ONE_OFF.flagsAt] ?? 0) & ONE_OFF.isUnicode;
    const [name, , address] = (isUnicode ? bytes.toString('utf16le') : texts.decode(bytes)).split('\0');
    return address && address !== name ? `${name} <${address}>` : name;
  });
  return members.join(', ');
}
