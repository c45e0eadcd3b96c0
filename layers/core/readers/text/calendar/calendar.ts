// iCalendar, vCalendar and vCard: each event, task or person is a heading, its fields and its notes.
import type { Source } from '../../../bytes/source.js';
import { filledValues, headingOf, inPieces, paragraphsOf } from '../../../model/building.js';
import type { Block, Document } from '../../../model/document.js';
import type { Member } from '../../../model/member.js';
import { type Metadata, withoutBlanks } from '../../../model/metadata.js';
import type { Settings } from '../../../model/options.js';
import { runsIn, textOf } from '../../../model/tree.js';
import type { Warnings } from '../../../model/warnings.js';
import { htmlBlocks } from '../../html/html.js';
import { attachmentName } from '../../mail/mail-document.js';
import { wholeText } from '../whole-text.js';
import { type Component, fileIn, type Property, parseComponents, partsOf, unescaped } from './content-lines.js';
import { isoMoment, labelledValues, shownValue } from './values.js';

const TITLES = /^(SUMMARY|FN|X-WR-CALNAME|NAME)$/;
const NOTES = /^(DESCRIPTION|NOTE|X-ALT-DESC)$/;

export async function read(source: Source, settings: Settings): Promise<Document> {
  const { encoding, text, warnings } = await wholeText(source, settings);
  const components = parseComponents(text);
  const members: Member[] = [];
  const blocks = components.flatMap((component) => blocksOf(component, members, warnings));
  return { metadata: { ...metadataOf(components), encoding }, warnings, sections: inPieces('body', blocks), members };
}

const first = ({ properties }: Component, name: string) => properties.find((property) => property.name === name);
const all = ({ properties }: Component, name: string) =>
  properties.filter((property) => property.name === name).map(shownValue);

function titleOf(component: Component): string | undefined {
  const titled = component.properties.find(({ name }) => TITLES.test(name)) ?? first(component, 'N');
  return titled && shownValue(titled);
}

function blocksOf(component: Component, members: Member[], warnings: Warnings): Block[] {
  // A time zone's rules and an alarm's "Reminder" say nothing of the event.
  if (/^(VTIMEZONE|VALARM)$/.test(component.name)) return [];
  const title = titleOf(component);
  const pictures: Block[] = [];
  const fields: Property[] = [];
  for (const property of component.properties) {
    const { name, parameters } = property;
    const file = fileIn(property);
    if (file && /^(PHOTO|LOGO|IMAGE)$/.test(name))
      pictures.push({ type: 'image', picture: { load: async () => file } });
    else if (file) {
      const given = ['FILENAME', 'X-FILENAME', 'X-APPLE-FILENAME', 'X-LABEL']
        .map((key) => parameters.get(key))
        .find(Boolean);
      members.push({
        name: given ?? attachmentName(members.length, parameters.get('FMTTYPE')),
        size: file.length,
        content: () => [file],
      });
    } else if (!NOTES.test(name) && !((TITLES.test(name) || name === 'N') && shownValue(property) === title))
      fields.push(property);
  }
  return [
    ...headingOf(component.name === 'VCALENDAR' ? 1 : 2, title),
    ...pictures,
    ...filledValues(labelledValues(fields)),
    ...notesOf(component, warnings),
    ...component.components.flatMap((inner) => blocksOf(inner, members, warnings)),
  ];
}

/** Outlook gives the description twice, once as HTML. */
function notesOf(component: Component, warnings: Warnings): Block[] {
  const plain = [...all(component, 'DESCRIPTION'), ...all(component, 'NOTE')].flatMap(paragraphsOf);
  const rich = htmlBlocks(unescaped(first(component, 'X-ALT-DESC')?.value ?? ''), warnings);
  const letters = (blocks: Block[]) => textOf(runsIn(blocks)).replace(/<\w+:[^<>]*>|\P{L}/gu, '');
  if (letters(rich).includes(letters(plain)) && rich.length > 0) return rich;
  return letters(plain).includes(letters(rich)) ? plain : [...plain, ...rich];
}

/** A file of one item is described as Outlook's items are. */
function metadataOf(components: Component[]): Metadata {
  const [top] = components;
  const items = components
    .flatMap((one) => (one.name === 'VCALENDAR' ? one.components : one))
    .filter(({ name }) => name !== 'VTIMEZONE');
  const common = { application: top && all(top, 'PRODID')[0], custom: {} };
  const [item] = items;
  if (!item || items.length > 1)
    return withoutBlanks({ title: top?.name === 'VCALENDAR' ? titleOf(top) : undefined, ...common });
  const moment = (name: string) => isoMoment(first(item, name));
  const start = moment('DTSTART');
  const organization = first(item, 'ORG');
  const [company, department] = organization ? partsOf(organization) : [];
  const details: Record<string, Partial<Metadata>> = {
    VEVENT: {
      appointment: withoutBlanks({
        start,
        end: moment('DTEND'),
        allDay: start?.length === 10 || undefined,
        location: all(item, 'LOCATION')[0],
      }),
    },
    VTODO: {
      task: withoutBlanks({
        start,
        due: moment('DUE'),
        completed: moment('COMPLETED'),
        status: all(item, 'STATUS')[0],
      }),
    },
    VCARD: {
      contact: withoutBlanks({
        name: titleOf(item),
        company,
        department,
        jobTitle: all(item, 'TITLE')[0],
        emails: all(item, 'EMAIL'),
        phones: all(item, 'TEL'),
        addresses: all(item, 'ADR').filter(Boolean),
        webPages: all(item, 'URL'),
        birthday: moment('BDAY'),
        anniversary: moment('ANNIVERSARY'),
      }),
    },
  };
  return withoutBlanks({
    title: titleOf(item),
    author: all(item, 'ORGANIZER')[0],
    created: moment('CREATED'),
    modified: moment('LAST-MODIFIED') ?? moment('REV'),
    ...details[item.name],
    ...common,
  });
}
