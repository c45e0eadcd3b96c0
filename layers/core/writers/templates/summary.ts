// Metadata by the numbers, names and forms that KeyView's templates know.
import type { Metadata } from '../../model/metadata.js';
import { type Property, propertiesOf } from '../../model/properties.js';

export interface SummaryField {
  name: string;
  content: string;
}

/** Each at its number, which follows the order of OLE's two sets of summary information. */
// biome-ignore format: a table
const STANDARD: Record<number, [name: string, field: keyof Metadata]> = {
  0: ['CodePage', 'codePage'], 1: ['Title', 'title'], 2: ['Subject', 'subject'], 3: ['Author', 'author'],
  4: ['Keywords', 'keywords'], 5: ['Comments', 'description'], 6: ['Template', 'template'], 7: ['LastAuthor', 'lastModifiedBy'],
  8: ['RevNumber', 'revision'], 9: ['EditTime', 'editingSeconds'], 10: ['LastPrinted', 'printed'], 11: ['Create_DTM', 'created'],
  12: ['LastSave_DTM', 'modified'], 13: ['PageCount', 'pageCount'], 14: ['WordCount', 'wordCount'], 15: ['CharCount', 'characterCount'],
  17: ['AppName', 'application'], 18: ['Security', 'security'], 19: ['Category', 'category'], 20: ['PresFormat', 'presentationFormat'],
  21: ['ByteCount', 'byteCount'], 22: ['LineCount', 'lineCount'], 23: ['ParCount', 'paragraphCount'], 24: ['SlideCount', 'slideCount'],
  25: ['NoteCount', 'noteCount'], 26: ['HiddenCount', 'hiddenSlideCount'], 27: ['MMClipCount', 'clipCount'], 28: ['ScaleCrop', 'scaleCrop'],
  31: ['Manager', 'manager'], 32: ['Company', 'company'], 33: ['LinksDirty', 'linksUpToDate'], 34: ['HyperlinkBase', 'hyperlinkBase'],
};

const FIRST_OTHER = 42;
const STANDARD_FIELDS = new Set<string>(Object.values(STANDARD).map(([, field]) => field));

/** Each at its number. Those that the document lacks are holes. */
export function standardFields(metadata: Metadata): (SummaryField | undefined)[] {
  const properties = propertiesOf(metadata).filter(({ isCustom }) => !isCustom);
  return Array.from({ length: FIRST_OTHER }, (_, number) => {
    const [name, field] = STANDARD[number] ?? [];
    const values = properties.filter((property) => property.name === field);
    return name && values.length > 0 ? { name, content: values.map(contentOf).join(', ') } : undefined;
  });
}

/** The document's own properties, then those of its format that have no number. */
export function otherFields(metadata: Metadata): SummaryField[] {
  return propertiesOf(metadata)
    .filter(({ name, isCustom }) => isCustom || !STANDARD_FIELDS.has(name))
    .sort((a, b) => Number(b.isCustom) - Number(a.isCustom))
    .map((property) => ({ name: property.name, content: contentOf(property) }));
}

function contentOf({ name, value, type, isCustom }: Property): string {
  if (type === 'boolean') return value.toUpperCase();
  // Windows stores the time of editing as a date, counted from the start of its calendar.
  const moment = name === 'editingSeconds' && !isCustom && new Date(Date.UTC(1601, 0, 1, 0, 0, Number(value))).toJSON();
  const [, year, month, day, hour = '0', minute = '00'] =
    /^(\d{4})-(\d\d)-(\d\d)(?:T(\d\d):(\d\d))?/.exec(moment || (type === 'date' ? value : '')) ?? [];
  return year ? `${day}/${month}/${year}, ${Number(hour)}:${minute}` : value;
}
