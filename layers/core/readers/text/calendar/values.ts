// How the values of calendars and cards are shown.
import { isoDate } from '../../../model/metadata.js';
import { type Property, partsOf, unescaped } from './content-lines.js';

// biome-ignore format: a table
const LABELS = new Map(Object.entries({
  DTSTART: 'Start', DTEND: 'End', RRULE: 'Repeats', EXDATE: 'Except', RDATE: 'Also on', GEO: 'Position', URL: 'Web page',
  ATTACH: 'Attachment', 'RECURRENCE-ID': 'Instead of', FREEBUSY: 'Busy', N: 'Name', TEL: 'Phone', ADR: 'Address',
  LABEL: 'Address label', ORG: 'Company', TITLE: 'Job title', BDAY: 'Birthday', IMPP: 'Chat', TZ: 'Time zone',
  'X-ABLABEL': 'Label', 'X-WR-CALDESC': 'Description',
}));

/** What programs tell each other. */
const BOOKKEEPING =
  /^(VERSION|PRODID|UID|DTSTAMP|SEQUENCE|CALSCALE|METHOD|TRANSP|CREATED|DCREATED|LAST-MODIFIED|REV|ACTION|TRIGGER|[AD]ALARM|X-(MICROSOFT|MS|APPLE|MOZ|LOTUS|GOOGLE-CALENDAR|ABUID|WR-(TIMEZONE|RELCALID)|PUBLISHED)(-.*)?)$/;

const MOMENT = /^(\d{4})-?(\d\d)-?(\d\d)(?:T(\d\d):?(\d\d):?(\d\d)?(Z)?)?$/;
const DATED = /^(DTSTART|DTEND|DUE|COMPLETED|EXDATE|RDATE|RECURRENCE-ID|BDAY|ANNIVERSARY)$/;

/** A date stays a date, and a local time has no zone. */
export function isoMoment(property: Property | undefined): string | undefined {
  const [, year, month, day, hour, minute, second = '00', zone = ''] = MOMENT.exec(property?.value.trim() ?? '') ?? [];
  if (!year) return undefined;
  return hour ? isoDate(`${year}-${month}-${day}T${hour}:${minute}:${second}${zone}`) : `${year}-${month}-${day}`;
}

export function shownValue(property: Property): string {
  const { name, parameters, value } = property;
  if (DATED.test(name)) {
    const shown = (one: string) =>
      isoMoment({ ...property, value: one })
        ?.replace('T', ' ')
        .replace(/:00(?=Z?$)/, '')
        .replace('Z', ' UTC') ?? one;
    return [value.split(',').map(shown).join(', '), parameters.get('TZID')].filter(Boolean).join(' ');
  }
  if (name === 'N') {
    const [family, given, middle, prefix, suffix] = partsOf(property);
    return [prefix, given, middle, family, suffix].filter(Boolean).join(' ');
  }
  if (name === 'ADR' || name === 'ORG') return partsOf(property).filter(Boolean).join(', ');
  const text = unescaped(value).replace(/^(mailto|tel):/i, '');
  const person = parameters.get('CN');
  return person && person !== text ? `${person} <${text}>` : text;
}

export function labelledValues(properties: Property[]): [string, string][] {
  return properties
    .filter(({ name }) => !BOOKKEEPING.test(name))
    .map((property) => {
      const words = property.name.replace(/^X-/, '').replaceAll('-', ' ');
      const label = LABELS.get(property.name) ?? words.slice(0, 1) + words.slice(1).toLowerCase();
      const kinds = (property.parameters.get('TYPE') ?? '')
        .toLowerCase()
        .split(',')
        .filter((kind) => !/^(|pref|voice|internet)$/.test(kind));
      return [kinds.length > 0 ? `${label} (${kinds.join(', ')})` : label, shownValue(property)];
    });
}
