// How the three programs' content is arranged, in both their formats.
import { headingOf, inPieces } from '../../model/building.js';
import type { Block, Section } from '../../model/document.js';
import { runsIn, textOf } from '../../model/tree.js';

export function* sheetSections(name: string | undefined, blocks: Block[]): Generator<Section> {
  for (const piece of inPieces('sheet', [...headingOf(1, name), ...blocks]))
    yield name && !piece.continues ? { ...piece, name } : piece;
}

interface Slide {
  number: number;
  title: Block[];
  content: Block[];
  notes: Block[];
  isHidden: boolean;
  size: { width: number | undefined; height: number | undefined };
}

export function slideSection({ number, title, content, notes, isHidden, size: { width, height } }: Slide): Section {
  const heading = headingOf(1, title.map((block) => textOf(runsIn([block]))).join(' '));
  const speaker: Block[] =
    notes.length > 0 ? [{ type: 'note', kind: 'speaker', id: `slide-${number}`, blocks: notes }] : [];
  return {
    type: 'slide',
    ...(isHidden && { hidden: true }),
    ...(width && height ? { size: { width, height, unit: 'pt' } } : {}),
    blocks: [...heading, ...content, ...speaker],
  };
}
