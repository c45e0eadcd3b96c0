import { headingOf, inPieces } from '../../model/building.js';
import type { Block, Section } from '../../model/document.js';

export interface DrawingPage {
  name: string | undefined;
  blocks: Block[];
  size?: Section['size'];
}

/** A stencil has an empty page, and its masters are its content. */
export function* drawingSections(
  pages: DrawingPage[],
  masters: () => DrawingPage[],
  isStencil: boolean,
): Generator<Section> {
  const shown = pages.map((page) => ({ ...page, isTitled: !/^(Page|Background)-\d+$/.test(page.name ?? '') }));
  if (isStencil || pages.length === 0) shown.push(...masters().map((master) => ({ ...master, isTitled: true })));
  for (const { name, blocks, size, isTitled } of shown) {
    for (const piece of inPieces('page', [...(isTitled ? headingOf(1, name) : []), ...blocks])) {
      yield piece.continues ? piece : { ...piece, ...(name && { name }), ...(size && { size }) };
    }
  }
}

export function shapeText(text: string): string {
  return text.replace(/\r\n?|[\u2028\u2029]/g, '\n').replace(/[\0-\x08\x0e-\x1f\ufffc]/g, '');
}
