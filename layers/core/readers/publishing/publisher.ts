import { isCompoundFile, openCompoundFile } from '../../bytes/compound-file.js';
import type { Source } from '../../bytes/source.js';
import { inPieces } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import { unsupported } from '../../model/errors.js';
import { Warnings } from '../../model/warnings.js';
import { describedOnly } from '../described.js';
import { PictureStore } from '../office/art/pictures.js';
import { storedObjects } from '../office/embedded.js';
import { oleProperties } from '../office/ole-properties.js';
import { quillStories, storyBlocks } from './quill.js';

/** The stories in the order in which they were made, and then the pictures. */
export async function read(source: Source): Promise<Document> {
  if (!isCompoundFile(await source.read(0, 8)))
    throw unsupported('Docmill has no reader for Publisher 1. Save it as PDF.');
  const warnings = new Warnings();
  const root = await openCompoundFile(source, warnings);
  const metadata = await oleProperties(root, warnings);
  const stream = await root.storage('Quill')?.storage('QuillSub')?.stream('CONTENTS');
  if (!stream) return describedOnly(metadata, 'Publisher 97 and earlier', warnings);
  const stored = PictureStore.picturesIn(await root.storage('Escher')?.stream('EscherDelayStm'));
  const pictures = stored.map((picture): Block => ({ type: 'image', picture }));
  const blocks = quillStories(stream).flatMap(({ text }) => storyBlocks(text));
  const members = storedObjects(root.storage('Objects'), warnings);
  return { metadata, warnings, sections: inPieces('page', [...blocks, ...pictures]), members };
}
