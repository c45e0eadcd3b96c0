// StarWriter 3 to 5: nested records of a letter and a length of three bytes, which counts those four.

import { openCompoundFile } from '../../bytes/compound-file.js';
import { legacyText } from '../../bytes/legacy-text.js';
import type { Source } from '../../bytes/source.js';
import { inPieces, paragraphsOf } from '../../model/building.js';
import type { Document } from '../../model/document.js';
import { unsupported } from '../../model/errors.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { storedObjects } from '../office/embedded.js';
import { warnOfUnreadPictures } from '../office/notices.js';
import { oleProperties } from '../office/ole-properties.js';

const HEADER = { length: 7, flags: 10, hasPassword: 0x08 };
const RECORD = { headerBytes: 4, contents: 0x4e, text: 0x54 };
/** What contents are made of: text, tables, pictures, objects, sections and repeats. */
const NODES = Buffer.from('TEGOIR');
const DEEPEST_NESTING = 50;

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const root = await openCompoundFile(source, warnings);
  const stream = await root.requiredStream('StarWriterDocument');
  if (stream.readUInt16LE(HEADER.flags) & HEADER.hasPassword)
    throw unsupported("Docmill does not open StarWriter's passwords. Save the document without one.");
  const body = stream.subarray(HEADER.length + 1 + stream.readUInt8(HEADER.length));
  const texts = [body, (await root.stream('SwPageStyleSheets')) ?? Buffer.alloc(0)].flatMap((bytes) => [
    ...textsIn(bytes, 0),
  ]);
  const { decode } = await legacyText(texts, { chosen: settings.encoding, usual: 'windows-1252' }, warnings);
  warnings.add('structure-simplified', "StarWriter's tables, frames and notes are read as plain paragraphs.");
  // A field or a note stands in the text as one code.
  const blocks = texts.flatMap((text) =>
    paragraphsOf(decode(Buffer.from(text.filter((byte) => byte !== 0xff && byte > 8)))),
  );
  if (root.storage('EmbeddedPictures')?.names.length) warnOfUnreadPictures(warnings);
  return {
    metadata: await oleProperties(root, warnings),
    warnings,
    sections: inPieces('page', blocks),
    members: storedObjects(root, warnings),
  };
}

/** A record's first byte says how many flags follow it. */
const afterFlags = (data: Buffer) => data.subarray(1 + ((data[0] ?? 0) & 15));

/** The nodes of the record at `at`, if it is one of contents and they fill it exactly. */
function contentsAt(bytes: Buffer, at: number): { nodes: Buffer[]; end: number } | undefined {
  const end = at + RECORD.headerBytes < bytes.length ? at + bytes.readUIntLE(at + 1, 3) : Number.POSITIVE_INFINITY;
  if (end > bytes.length) return undefined;
  const nodes: Buffer[] = [];
  // Before version 5 the count of nodes follows the flags.
  const data = afterFlags(bytes.subarray(at + RECORD.headerBytes, end));
  let rest = NODES.includes(data[0] ?? 0) ? data : data.subarray(2);
  while (rest.length >= RECORD.headerBytes) {
    const length = rest.readUIntLE(1, 3);
    if (length < RECORD.headerBytes || length > rest.length || !(nodes.length > 0 || NODES.includes(rest.readUInt8())))
      return undefined;
    nodes.push(rest.subarray(0, length));
    rest = rest.subarray(length);
  }
  return rest.length === 0 && nodes.length > 0 ? { nodes, end } : undefined;
}

/** Cells, frames, notes and headers each hold a record of contents, behind fields that differ with every version. */
function* textsIn(bytes: Buffer, depth: number): Generator<Buffer> {
  for (let at = bytes.indexOf(RECORD.contents); at >= 0 && depth < DEEPEST_NESTING; ) {
    const { nodes = [], end = at + 1 } = contentsAt(bytes, at) ?? {};
    for (const node of nodes) {
      let rest = node.subarray(RECORD.headerBytes);
      if (node[0] === RECORD.text) {
        const data = afterFlags(rest);
        yield data.subarray(2, 2 + data.readUInt16LE());
        rest = data.subarray(2 + data.readUInt16LE());
      }
      yield* textsIn(rest, depth + 1);
    }
    at = bytes.indexOf(RECORD.contents, end);
  }
}
