// IPTC's Information Interchange Model, bare or among Photoshop's resources.
import { isUtf8 } from 'node:buffer';
import { decode } from '../../bytes/encodings.js';
import { localDate, type Metadata, withoutBlanks } from '../../model/metadata.js';

const MARKER = 0x1c;
const APPLICATION_RECORD = 2;
const PHOTOSHOP_RESOURCE = '8BIM\x04\x04';
const FIELD = { title: 5, keywords: 25, date: 55, time: 60, author: 80, copyright: 116, caption: 120 };

// biome-ignore format: a table
const OTHERS = {
  Category: 15, SupplementalCategories: 20, SpecialInstructions: 40, BylineTitle: 85, City: 90, Sublocation: 92, State: 95,
  CountryCode: 100, Country: 101, TransmissionReference: 103, Headline: 105, Credit: 110, Source: 115, Contact: 118, Writer: 122,
};

function dataSets(block: Buffer): [number: number, value: Buffer][] {
  const resource = block.indexOf(PHOTOSHOP_RESOURCE, 0, 'latin1');
  // The resource has a name, padded to an even length, and then its size.
  let at = resource < 0 ? 0 : resource + PHOTOSHOP_RESOURCE.length + ((block.readUInt8(resource + 6) + 2) & ~1) + 4;
  const sets: [number, Buffer][] = [];
  while (block[at] === MARKER && at + 5 <= block.length) {
    const end = at + 5 + block.readUInt16BE(at + 3);
    if (block[at + 1] === APPLICATION_RECORD) sets.push([block.readUInt8(at + 2), block.subarray(at + 5, end)]);
    at = end;
  }
  return sets;
}

export async function iptcTags(block: Buffer): Promise<Partial<Metadata>> {
  const sets = dataSets(block);
  // Few programs say which encoding they write.
  const textOf = (value: Buffer) =>
    decode(value, isUtf8(value) ? 'utf-8' : 'windows-1252')
      .replaceAll('\0', '')
      .trim();
  const all = (wanted: number) => sets.filter(([number]) => number === wanted).map(([, value]) => textOf(value));
  const one = (wanted: number) => all(wanted).join('; ');
  const [, year, month, day, hour, minute, second] =
    /^(\d{4})(\d\d)(\d\d)(?: (\d\d)(\d\d)(\d\d))?/
      .exec(`${one(FIELD.date)} ${one(FIELD.time)}`)
      ?.map((part) => Number(part ?? 0)) ?? [];
  const created = year && month && day ? localDate(year, month, day, hour, minute, second) : undefined;
  const others = Object.entries(OTHERS).map(([name, number]) => [`iptc:${name}`, one(number)]);
  return withoutBlanks({
    title: one(FIELD.title) || one(OTHERS.Headline),
    author: one(FIELD.author),
    description: one(FIELD.caption),
    keywords: all(FIELD.keywords),
    copyright: one(FIELD.copyright),
    custom: withoutBlanks({ ...Object.fromEntries(others), 'iptc:DateCreated': created }),
  });
}
