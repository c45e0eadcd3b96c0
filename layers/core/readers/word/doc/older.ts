// Word 6 and Word 95, of which only the text is read.
import { codePageOfLanguage, encodingOfCodePage, MAC_ROMAN, WESTERN } from '../../../bytes/code-pages.js';
import { decode } from '../../../bytes/encodings.js';
import { bytesSource } from '../../../bytes/source.js';
import { openText } from '../../../bytes/text.js';
import { inPieces, paragraphsOf } from '../../../model/building.js';
import type { Section } from '../../../model/document.js';
import type { Settings } from '../../../model/options.js';
import type { Warnings } from '../../../model/warnings.js';
import { Fields } from '../fields.js';
import { MARK, readableText } from './characters.js';
import { type DocFile, firstEndingAfter } from './file.js';
import { formattingOf, piecesOf } from './text.js';

const CHARACTER_SET_AT = 0x14;
const MACINTOSH = 256;
/** Modifiers are sorted, and these two come first of all. */
const TRACKED = { deleted: 65, inserted: 66 };
const ENDS_ROW = Buffer.from([24, 1, 25, 1]);

export async function olderSections(file: DocFile, settings: Settings, warnings: Warnings): Promise<Iterable<Section>> {
  warnings.add('structure-simplified', 'Of a Word 6 or Word 95 document, only the text is read.');
  const bytes = storedText(file, settings.revisions === 'reject' ? TRACKED.inserted : TRACKED.deleted, warnings);
  // The file names only the language of Word itself, which for an English one says nothing about the text.
  const codePage =
    file.main.readUInt16LE(CHARACTER_SET_AT) === MACINTOSH ? MAC_ROMAN : codePageOfLanguage(file.language);
  const hints = {
    chosen: settings.encoding,
    declared: codePage === WESTERN ? undefined : encodingOfCodePage(codePage),
  };
  const { encoding } = await openText(bytesSource(bytes.map((byte) => Math.max(byte, 0x20))), hints, warnings);

  const fields = new Fields();
  let text = '';
  for (const part of decode(bytes, encoding).split(/([\x13-\x15])/)) {
    if (part === MARK.fieldStart) fields.begin();
    else if (part === MARK.fieldResult) fields.separate();
    else if (part === MARK.fieldEnd) text += fields.end();
    else if (fields.inInstruction) fields.addInstruction(part);
    else text += part;
  }
  return inPieces(
    'page',
    text
      .replaceAll(`${MARK.cell}\n`, '\n')
      .replaceAll(MARK.cell, '\t')
      .split('\r')
      .map(readableText)
      .flatMap(paragraphsOf),
  );
}

/** With a line feed for the end of each table row, and without what is tracked as `dropped`. */
function storedText(file: DocFile, dropped: number, warnings: Warnings): Buffer {
  const isDropped = (modifiers: Buffer) =>
    [0, 2].some(
      (at) =>
        modifiers[at] === dropped && (at === 0 || modifiers[0] === TRACKED.deleted) && (modifiers[at + 1] ?? 0) & 1,
    );
  const gone = formattingOf(file, 'characterPages', warnings).filter(({ data }) => isDropped(data));
  const rowEnds = new Set(
    formattingOf(file, 'paragraphPages', warnings)
      .filter(({ data }) => data.includes(ENDS_ROW))
      .map(({ end }) => end - 1),
  );
  return Buffer.concat(
    piecesOf(file).map(({ start, end, offset }) =>
      file.main
        .subarray(offset, offset + end - start)
        .map((byte, index) => (byte === MARK.cell.charCodeAt(0) && rowEnds.has(offset + index) ? 0x0a : byte))
        .filter(
          (byte, index) =>
            byte !== 0 &&
            !((gone[firstEndingAfter(gone, offset + index)]?.start ?? Number.POSITIVE_INFINITY) <= offset + index),
        ),
    ),
  );
}
