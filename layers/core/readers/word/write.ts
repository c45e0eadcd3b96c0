// Windows Write and Word for DOS: the text, and then pages of 128 bytes that say how each stretch of it looks.
import { legacyText } from '../../bytes/legacy-text.js';
import { readAll, type Source } from '../../bytes/source.js';
import { styledRun } from '../../model/building.js';
import type { Alignment, Document, Style } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { Flow } from '../flow/flow.js';
import { SideText } from '../flow/side-text.js';

const PAGE_BYTES = 128;
const HEADER = { textEnd: 14, paragraphPages: 18, notePages: 20, pageCount: 96 };
const PARAGRAPH = { alignment: 1, kind: 16, isFooter: 0x01, isMargin: 0x06, isPicture: 0x10 };
const ALIGNMENTS: Alignment[] = ['left', 'center', 'right', 'justify'];

interface Stretch {
  end: number;
  /** Cut short where the rest is as by default. */
  properties: Buffer;
}

export async function read(source: Source, settings: Settings): Promise<Document> {
  const file = await readAll(source);
  const warnings = new Warnings();
  const isWrite = file.readUInt16LE(HEADER.pageCount) !== 0;
  const textEnd = file.readUInt32LE(HEADER.textEnd);
  const hints = { chosen: settings.encoding, usual: isWrite ? 'windows-1252' : 'cp850' };
  if (textEnd > file.length) warnings.add('damaged-part', 'The document is cut short.');
  const [paragraphPages, notePages] = [file.readUInt16LE(HEADER.paragraphPages), file.readUInt16LE(HEADER.notePages)];
  const rest = { end: textEnd, properties: Buffer.alloc(0) };
  const characters = [...stretchesIn(file, Math.ceil(textEnd / PAGE_BYTES), paragraphPages), rest];
  const stretches = [...stretchesIn(file, paragraphPages, notePages), rest];
  const isPicture = ({ properties }: Stretch) =>
    isWrite && ((properties[PARAGRAPH.kind] ?? 0) & PARAGRAPH.isPicture) !== 0;
  const texts = stretches.map((one, index) =>
    file.subarray(stretches[index - 1]?.end ?? PAGE_BYTES, isPicture(one) ? 0 : Math.min(one.end, textEnd)),
  );
  const { encoding, decode } = await legacyText(texts, hints, warnings);
  const side = new SideText(warnings);
  const body = new Flow();

  function* paragraphs() {
    let [at, next] = [PAGE_BYTES, 0];
    for (const { end, properties } of stretches) {
      const kind = properties[PARAGRAPH.kind] ?? 0;
      if (isPicture({ end, properties })) {
        warnings.add('skipped-content', 'A picture or an embedded object of Windows Write is not read.');
        at = end;
      }
      const flow = kind & PARAGRAPH.isMargin ? new Flow() : body;
      const format = { align: ALIGNMENTS[(properties[PARAGRAPH.alignment] ?? 0) & 3] };
      for (const last = Math.min(end, textEnd, file.length); at < last; ) {
        while ((characters[next] as Stretch).end <= at) next++;
        const look = characters[next] as Stretch;
        const text = decode(file.subarray(at, Math.min(look.end, last)));
        for (const [index, line] of text.split(/[\n\f]/).entries()) {
          if (index > 0) flow.endParagraph(format);
          flow.add(styledRun(line.replace(/[\0-\x08\r-\x1f]/g, '').replaceAll('\v', '\n'), styleOf(look.properties)));
        }
        at = Math.min(look.end, last);
      }
      flow.endParagraph(format);
      if (flow !== body) side.addMargin(kind & PARAGRAPH.isFooter ? 'footer' : 'header', flow.finish());
      yield;
    }
  }
  return { metadata: { encoding, custom: {} }, warnings, sections: side.sections(body, paragraphs()) };
}

function stretchesIn(file: Buffer, firstPage: number, endPage: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let number = firstPage; number < endPage && (number + 1) * PAGE_BYTES <= file.length; number++) {
    const page = file.subarray(number * PAGE_BYTES, (number + 1) * PAGE_BYTES);
    for (let index = 0; index < Math.min(page.readUInt8(PAGE_BYTES - 1), 20); index++) {
      const start = 4 + page.readUInt16LE(8 + 6 * index);
      stretches.push({
        end: page.readUInt32LE(4 + 6 * index),
        properties: page.subarray(start + 1, start + 1 + (page[start] ?? 0)),
      });
    }
  }
  return stretches;
}

function styleOf([, face = 0, , line = 0, , raised = 0]: Buffer): Style {
  const script = raised === 0 ? undefined : raised < 0x80 ? 'super' : 'sub';
  return withoutBlanks({
    bold: face & 1 ? true : undefined,
    italic: face & 2 ? true : undefined,
    underline: line & 1 ? true : undefined,
    script,
  });
}
