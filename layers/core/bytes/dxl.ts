// Domino XML, in which Notes exports its documents.

import { localDate } from '../model/metadata.js';
import type { Warnings } from '../model/warnings.js';
import type { Source } from './source.js';
import { openText } from './text.js';
import { child, descendants, elements, type Prefixes, textIn, type XmlElement } from './xml.js';
import { declaredXmlEncoding } from './xml-declaration.js';

export const DXL_NAMESPACE = 'http://www.lotus.com/dxl';
export const DXL_PREFIXES: Prefixes = new Map([[DXL_NAMESPACE, '']]);

/** As UTF-8, whatever an agent or an editor saved it in. The mark outranks the declaration. */
export async function* dxlChunks(
  source: Source,
  chosen: string | undefined,
  warnings: Warnings,
): AsyncGenerator<Buffer> {
  const { chunks } = await openText(
    source,
    { chosen, declared: declaredXmlEncoding(await source.read(0, 200)) },
    warnings,
  );
  let mark = '\ufeff';
  for await (const chunk of chunks) {
    yield Buffer.from(mark + chunk);
    mark = '';
  }
}

/** A document's fields. Their names ignore case, and a long one is several items of one name. */
export class NotesItems {
  readonly all: XmlElement[];

  constructor(note: XmlElement) {
    this.all = elements(note, 'item');
  }

  named(name: string): XmlElement[] {
    return this.all.filter(({ attributes }) => attributes.name?.toLowerCase() === name.toLowerCase());
  }

  /** The values of the first of `names` that has any. */
  values(...names: string[]): string[] {
    return names.map((name) => this.named(name).flatMap(valuesOf)).find((values) => values.length > 0) ?? [];
  }

  one(...names: string[]): string | undefined {
    return this.values(...names)[0];
  }
}

/** Of a field of texts, numbers or times. Times are in ISO 8601. */
export function valuesOf(item: XmlElement): string[] {
  const valueIn = (element: XmlElement): string[] => {
    if (element.name === 'datetime') return [notesTime(textIn(element)) ?? ''];
    if (element.name === 'number') return [textIn(element)];
    if (element.name === 'text')
      return [element.children.map((node) => (typeof node === 'string' ? node : '\n')).join('')];
    return /(list|pair)$/.test(element.name) ? elements(element).flatMap(valueIn) : [];
  };
  return elements(item)
    .flatMap(valueIn)
    .filter((value) => value.trim() !== '');
}

export function noteTime(note: XmlElement | undefined, which: 'created' | 'modified'): string | undefined {
  return notesTime(textIn(descendants(child(note, 'noteinfo', which) ?? child(note, which), 'datetime')[0]));
}

/** "20240301T103000,00+01", or only the day, or only the time. */
function notesTime(text: string): string | undefined {
  const [, day = '', time, sign, hours = '0', minutes = '0'] =
    /^(\d{8})?(?:T(\d{6})(?:,\d+)?(?:([+-])(\d\d)(\d\d)?)?)?/.exec(text.trim()) ?? [];
  const clock = time?.match(/../g);
  if (!day) return clock?.join(':');
  const [year, month, date] = [day.slice(0, 4), day.slice(4, 6), day.slice(6)].map(Number) as [number, number, number];
  const local = localDate(year, month, date, ...(clock ?? []).map(Number));
  if (!local || !sign) return clock ? local : local?.slice(0, 10);
  const offset = Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)) * 60_000;
  return new Date(Date.parse(`${local}Z`) - offset).toISOString().replace('.000', '');
}
