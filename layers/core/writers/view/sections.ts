// What the viewer knows of a section, however it is shown.

import type { Format } from '../../identify/format.js';
import type { Block, Document, SectionType } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';
import { sizeInPoints } from '../../model/pages.js';
import type { PageType, ViewPage } from '../../model/view-format.js';
import { inPixels } from './words.js';

const LETTER_PAPER = { width: 612, height: 792 };

export function pageTypeOf(type: SectionType, { family }: Format, { drawing, metadata }: Document): PageType {
  if (type === 'listing') return family === 'mail' ? 'emailarchive' : 'archive';
  if (type === 'sheet') return family === 'data' ? 'database' : 'worksheet';
  if (type === 'slide') return type;
  if (drawing || family === 'drawing') return 'drawing';
  if (type === 'image') return 'bitmap';
  return metadata.mail ? 'email' : family === 'html' ? 'html' : 'page';
}

/** The page that a piece begins, or else `known` with the piece added. */
export function pageWith(piece: PlacedSection, known: ViewPage | Pick<ViewPage, 'kind' | 'type'>): ViewPage {
  const { pageStart, offset, text, number, name, hidden, size, blocks } = piece;
  const { width, height } = size ? sizeInPoints(size) : LETTER_PAPER;
  const lengths = { width: inPixels(width), height: inPixels(height) };
  return {
    start: pageStart,
    ...lengths,
    ...known,
    end: offset + text.length,
    ...(size && lengths),
    ...(number && { number }),
    ...(name && { name }),
    ...(hidden && { hidden }),
    ...(blocks.some(isSpeakersNote) && { hasNotes: true }),
  };
}

export function isSpeakersNote(block: Block): boolean {
  return block.type === 'note' && block.kind === 'speaker';
}
