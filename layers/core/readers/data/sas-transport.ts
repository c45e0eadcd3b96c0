// SAS's transport format, in which drug trials go to regulators: cards of 80 bytes, and IBM's floating point.

import { legacyText } from '../../bytes/legacy-text.js';
import { readAll, type Source } from '../../bytes/source.js';
import type { Document, Section } from '../../model/document.js';
import { damaged } from '../../model/errors.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { recordSections } from './record-table.js';
import { legend, shownNumber, type Variable } from './sas-values.js';
import { withoutPadding } from './stored-values.js';

const CARD_BYTES = 80;
const HEADER = 'HEADER RECORD*******';
const NAMESTR = { isNumber: 1, length: 4, name: 8, label: 16, format: 56, offset: 84, longName: 88 };

export async function read(source: Source, settings: Settings): Promise<Document> {
  const file = await readAll(source);
  const warnings = new Warnings();
  const starts: number[] = [];
  for (let at = file.indexOf(`${HEADER}MEMB`); at >= 0; at = file.indexOf(`${HEADER}MEMB`, at + CARD_BYTES))
    starts.push(at);
  if (starts.length === 0) throw damaged('The file holds no data set.');
  async function* sections(): AsyncGenerator<Section> {
    for (const [index, start] of starts.entries())
      yield* dataSet(file.subarray(start, starts[index + 1]), settings, warnings);
  }
  return { metadata: { custom: {} }, warnings, sections: sections() };
}

async function* dataSet(member: Buffer, settings: Settings, warnings: Warnings): AsyncGenerator<Section> {
  const card = (index: number, start: number, end: number) =>
    member.toString('latin1', index * CARD_BYTES + start, index * CARD_BYTES + end).trim();
  const isVersion8 = card(0, 20, 26) === 'MEMBV8';
  const [entryBytes, count] = [Number(card(0, 74, 78)), Number(card(4, 53, 58))];
  const dataHeader = member.indexOf(`${HEADER}OBS`);
  if (dataHeader < 0 || !(entryBytes >= 136 && count > 0 && count * entryBytes < dataHeader))
    throw damaged("A data set's header is damaged.");
  const entries = Array.from({ length: count }, (_, index) => member.subarray(5 * CARD_BYTES + index * entryBytes));
  const columns = entries.map((entry) => ({
    isNumber: entry[NAMESTR.isNumber] === 1,
    offset: entry.readUInt32BE(NAMESTR.offset),
    length: entry.readUInt16BE(NAMESTR.length),
  }));
  const rowBytes = columns.reduce((sum, { length }) => sum + length, 0);
  const data = member.subarray(dataHeader + CARD_BYTES);
  const records: Buffer[] = [];
  for (let at = 0; rowBytes > 0 && at + rowBytes <= data.length; at += rowBytes) {
    // The last card is filled up with spaces.
    if (data.length - at >= CARD_BYTES || data.subarray(at).some((byte) => byte !== 0x20))
      records.push(data.subarray(at, at + rowBytes));
  }
  if (data.length % CARD_BYTES !== 0) warnings.add('damaged-part', 'A data set is cut short.');

  const cut = (record: Buffer, { offset, length }: { offset: number; length: number }) =>
    record.subarray(offset, offset + length);
  const texts = records
    .slice(0, 10_000)
    .flatMap((record) => columns.filter(({ isNumber }) => !isNumber).map((column) => cut(record, column)));
  const { decode } = await legacyText(texts, { chosen: settings.encoding }, warnings);
  const text = (bytes: Buffer, offset = 0, length = bytes.length) =>
    withoutPadding(decode(cut(bytes, { offset, length })));
  const variables = columns.map((column, index): Variable => {
    const entry = entries[index] as Buffer;
    const name = (isVersion8 && text(entry, NAMESTR.longName, 32)) || text(entry, NAMESTR.name, 8);
    return { ...column, name, label: text(entry, NAMESTR.label, 40), format: text(entry, NAMESTR.format, 8) };
  });
  function* rows(): Generator<string[]> {
    for (const record of records)
      yield variables.map((one) =>
        one.isNumber ? shownNumber(ibmNumber(cut(record, one)), one) : text(cut(record, one)),
      );
  }
  const name = card(2, 8, isVersion8 ? 40 : 16);
  yield* recordSections(
    { name, above: legend(variables), columns: variables.map((one) => one.name), rows: rows() },
    warnings,
  );
}

/** A sign, a power of 16 and a fraction. A missing value is a letter and no fraction. */
function ibmNumber(bytes: Buffer): number {
  const bits = Buffer.concat([bytes], 8).readBigUInt64BE();
  const [first, fraction] = [Number(bits >> 56n), Number(bits & 0xffffffffffffffn)];
  if (fraction === 0) return first & 0x7f ? Number.NaN : 0;
  return (first & 0x80 ? -1 : 1) * (fraction / 2 ** 56) * 16 ** ((first & 0x7f) - 64);
}
