// One Notes document, as Domino's DXL export gives it. A memo reads as a mail; any other shows its fields by their names.
import { DXL_PREFIXES, dxlChunks, NotesItems, noteTime, valuesOf } from '../../../bytes/dxl.js';
import type { Source } from '../../../bytes/source.js';
import { elements, parseXml, textIn, type XmlElement } from '../../../bytes/xml.js';
import type { Document } from '../../../model/document.js';
import type { Settings } from '../../../model/options.js';
import { Warnings } from '../../../model/warnings.js';
import { mimeContent } from '../body.js';
import { htmlBodyBlocks, plainBlocks } from '../body-text.js';
import { type MailContent, mailDocument } from '../mail-document.js';
import { parseMime } from '../mime-tree.js';
import { detailsOf, notesEnvelope } from './fields.js';
import { filesOf } from './files.js';
import { compositeText, mimeEntity } from './raw-items.js';
import { richText } from './rich-text.js';

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const note = await parseXml(
    dxlChunks(source, settings.encoding, warnings),
    DXL_PREFIXES,
    warnings.keepingStartOf('the document'),
  );
  const items = new NotesItems(note);
  const content = await contentOf(note, items, settings, warnings);
  const envelope = notesEnvelope(note, items);
  const { metadata, lines } = detailsOf(items, envelope);
  return mailDocument(envelope, content, warnings, {
    metadata: { ...metadata, modified: noteTime(note, 'modified') },
    lines,
  });
}

async function contentOf(
  note: XmlElement,
  items: NotesItems,
  settings: Settings,
  warnings: Warnings,
): Promise<MailContent> {
  const files = filesOf(note);
  const takeFile = (name: string) => {
    const index = files.findIndex((file) => file.bytes && file.name === name);
    return index < 0 ? undefined : files.splice(index, 1)[0]?.bytes;
  };
  const [whole] = [note, ...items.all].flatMap((parent) => elements(parent, 'mime'));
  const entity = whole
    ? Buffer.from(textIn(whole).trimStart())
    : warnings.sparing('The body', () => mimeEntity(items.named('Body'), takeFile));
  const mime = entity && (await mimeContent(await parseMime(entity), settings, warnings));

  const { html, pictures, hasNotesBitmaps } = richText(items.all.flatMap((item) => elements(item, 'richtext')));
  const formatted = html ? await htmlBodyBlocks(html, pictures, (picture) => async () => picture.bytes, warnings) : [];
  if (hasNotesBitmaps)
    warnings.add(
      'skipped-content',
      "A picture is in Notes' own format. Export it again with ConvertNotesBitmapsToGIF on.",
    );
  const unconverted = compositeText(items.all.filter(({ attributes }) => !attributes.name?.startsWith('$')));
  if (unconverted !== undefined)
    warnings.add('skipped-content', 'Rich text was exported in its raw form, of which only the words were read.');

  const plain = [unconverted ?? '', ...items.named('Body').flatMap(valuesOf)].flatMap(plainBlocks);
  return {
    ...mime,
    blocks: [...(mime?.blocks ?? []), ...formatted, ...plain],
    members: [...(mime?.members ?? []), ...files],
    encrypted: mime?.encrypted ?? items.named('$Seal').length > 0,
  };
}
