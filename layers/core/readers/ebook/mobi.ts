// Mobipocket and Kindle books, and the PalmDOC texts that they grew from.
import { decodeCodePage, encodingOfCodePage } from '../../bytes/code-pages.js';
import { decode } from '../../bytes/encodings.js';
import { bytesSource, readAll, type Source } from '../../bytes/source.js';
import { inPieces } from '../../model/building.js';
import type { Document } from '../../model/document.js';
import { damaged } from '../../model/errors.js';
import { type Metadata, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { htmlBlocks, read as readHtml } from '../html/html.js';
import { read as readPlainText } from '../text/plain-text.js';
import { protectedBook } from './epub.js';
import { expandPalmDoc, phraseExpander } from './mobi-compression.js';

const RECORD_COUNT_AT = 76;
/** In the first record. */
// biome-ignore format: a table
const HEADER = {
  compression: 0, textRecords: 8, encryption: 12, mobi: 16, length: 20, codePage: 28, version: 36, title: 84, firstPicture: 108,
  codes: 112, flows: 192, trailers: 242,
};
const COMPRESSION = { palmDoc: 2, phrases: 0x4448 };
const EXTH = {
  author: 100,
  publisher: 101,
  description: 103,
  isbn: 104,
  subject: 105,
  rights: 109,
  title: 503,
  language: 524,
};

export async function read(source: Source, settings: Settings): Promise<Document> {
  const file = await readAll(source);
  const starts = Array.from({ length: file.readUInt16BE(RECORD_COUNT_AT) }, (_, index) =>
    file.readUInt32BE(RECORD_COUNT_AT + 2 + 8 * index),
  );
  const records = starts.map((start, index) => file.subarray(start, starts[index + 1]));
  const [header] = records;
  if (!header) throw damaged('The book has no records.');
  const isMobi = header.toString('latin1', HEADER.mobi, HEADER.mobi + 4) === 'MOBI';
  if (isMobi && header.readUInt16BE(HEADER.encryption) !== 0) throw protectedBook();
  const field = (at: number) =>
    isMobi && at + 4 <= HEADER.mobi + header.readUInt32BE(HEADER.length) ? header.readUInt32BE(at) : 0;

  const compression = header.readUInt16BE(HEADER.compression);
  const [codes = header, ...dictionaries] = records.slice(
    field(HEADER.codes),
    field(HEADER.codes) + field(HEADER.codes + 4),
  );
  const expand =
    compression === COMPRESSION.phrases
      ? phraseExpander(codes, dictionaries)
      : compression === COMPRESSION.palmDoc
        ? expandPalmDoc
        : (plain: Buffer) => plain;
  const trailers = field(HEADER.trailers - 2) & 0xffff;
  const textRecords = records.slice(1, 1 + header.readUInt16BE(HEADER.textRecords));
  const text = Buffer.concat(textRecords.map((record) => expand(withoutTrailers(record, trailers))));
  const document = isMobi ? bookOf(text, header, records, field) : await palmDocOf(text, file, settings);
  if (textRecords.some(({ length }) => length === 0)) document.warnings.add('damaged-part', 'The book is cut short.');
  return document;
}

async function palmDocOf(text: Buffer, file: Buffer, settings: Settings): Promise<Document> {
  const document = await (/^\s*<html/i.test(text.toString('latin1', 0, 100)) ? readHtml : readPlainText)(
    bytesSource(text),
    settings,
  );
  document.metadata.title ??= decode(file.subarray(0, 32), 'windows-1252').replace(/\0.*/s, '');
  return document;
}

function bookOf(text: Buffer, header: Buffer, records: Buffer[], field: (at: number) => number): Document {
  const warnings = new Warnings();
  const codePage = field(HEADER.codePage);
  // Since version 8, style sheets follow the text as further flows.
  const flows = field(HEADER.version) >= 8 ? records[field(HEADER.flows)] : undefined;
  const end = flows?.toString('latin1', 0, 4) === 'FDST' ? flows.readUInt32BE(16) : text.length;
  const html = decodeCodePage(text.subarray(0, end), codePage)
    .replace(/\srecindex=["']?(\d+)["']?/gi, (_, number) => ` src="kindle:embed:${Number(number).toString(32)}"`)
    .replace(/\shref="kindle:pos:[^"]*"/g, '')
    .replace(/<mbp:pagebreak[^<>]*>/gi, '<p>');
  const blocks = htmlBlocks(html, warnings, (address) => {
    const number = Number.parseInt(/^kindle:embed:(\w+)/.exec(address)?.[1] ?? '', 32);
    const picture = records[field(HEADER.firstPicture) + number - 1];
    return picture && (async () => picture);
  });
  const title = header.subarray(field(HEADER.title), field(HEADER.title) + field(HEADER.title + 4));
  const metadata = metadataOf(header.subarray(HEADER.mobi + field(HEADER.length)), title, codePage);
  return { metadata, warnings, sections: inPieces('body', blocks) };
}

/** Each bit of `flags` adds an entry to the record's end, which ends in its own length. */
function withoutTrailers(record: Buffer, flags: number): Buffer {
  let end = record.length;
  for (let rest = flags >> 1; rest > 0; rest >>= 1) {
    if (rest & 1)
      end -= record
        .subarray(Math.max(0, end - 4), end)
        .reduce((size, byte) => (byte & 0x80 ? 0 : size << 7) | (byte & 0x7f), 0);
  }
  if (flags & 1) end -= ((record[end - 1] ?? 0) & 3) + 1;
  return record.subarray(0, Math.max(0, end));
}

function metadataOf(exth: Buffer, title: Buffer, codePage: number): Metadata {
  const fields: [type: number, value: string][] = [];
  const count = exth.toString('latin1', 0, 4) === 'EXTH' ? exth.readUInt32BE(8) : 0;
  for (let at = 12; fields.length < count && at + 8 <= exth.length; at += Math.max(8, exth.readUInt32BE(at + 4))) {
    fields.push([
      exth.readUInt32BE(at),
      decodeCodePage(exth.subarray(at + 8, at + exth.readUInt32BE(at + 4)), codePage),
    ]);
  }
  const all = (wanted: number) => fields.filter(([type]) => type === wanted).map(([, value]) => value);
  return withoutBlanks({
    title: all(EXTH.title)[0] ?? decodeCodePage(title, codePage),
    author: all(EXTH.author).join('; '),
    publisher: all(EXTH.publisher)[0],
    description: all(EXTH.description)[0],
    identifier: all(EXTH.isbn)[0],
    keywords: all(EXTH.subject),
    copyright: all(EXTH.rights)[0],
    language: all(EXTH.language)[0],
    encoding: encodingOfCodePage(codePage),
    custom: {},
  });
}
