import { floatsFrom, type PdfiumFile, textFrom } from '../../../bytes/pdfium.js';
import { holdsPoint, mapped, turning } from '../layout/geometry.js';
import { type Glyph, pageAnchor } from '../page-content.js';
import type { Placing } from './objects.js';

export const LINK_ANNOTATION = 2;
const ACTION = { goTo: 1, address: 3 };

/** Counted from 1. Nothing for a destination that leads nowhere in this file. */
export function pageOfDestination(
  { engine, handle }: PdfiumFile,
  destination: number,
  action: number,
): number | undefined {
  const isGoTo = action !== 0 && engine.FPDFAction_GetType(action) === ACTION.goTo;
  const target = action === 0 ? destination : isGoTo ? engine.FPDFAction_GetDest(handle, action) : 0;
  return (target && engine.FPDFDest_GetDestPageIndex(handle, target) + 1) || undefined;
}

/** A link to its own page would lead away from what is in sight. */
function addressOf(file: PdfiumFile, link: number, ownPage: number): string | undefined {
  const { engine, handle } = file;
  const action = engine.FPDFLink_GetAction(link);
  if (action && engine.FPDFAction_GetType(action) === ACTION.address) {
    return textFrom(engine, 'utf8', (...buffer) => engine.FPDFAction_GetURIPath(handle, action, ...buffer));
  }
  const page = pageOfDestination(file, engine.FPDFLink_GetDest(handle, link), action);
  return page && page !== ownPage ? `#${pageAnchor(page)}` : undefined;
}

/** Gives each glyph the link that lies over it. Returns whether the page has annotations of other kinds. */
export function applyLinks(file: PdfiumFile, page: number, number: number, place: Placing, glyphs: Glyph[]): boolean {
  const { engine } = file;
  let hasOthers = false;
  for (let index = 0, count = engine.FPDFPage_GetAnnotCount(page); index < count; index++) {
    const annotation = engine.FPDFPage_GetAnnot(page, index);
    const isLink = engine.FPDFAnnot_GetSubtype(annotation) === LINK_ANNOTATION;
    const address = isLink ? addressOf(file, engine.FPDFAnnot_GetLink(annotation), number) : undefined;
    const [left = 0, top = 0, right = 0, bottom = 0] =
      floatsFrom(engine, 4, (at) => engine.FPDFAnnot_GetRect(annotation, at)) ?? [];
    engine.FPDFPage_CloseAnnot(annotation);
    hasOthers ||= !isLink;
    const area = mapped({ left, top, right, bottom }, place);
    for (const glyph of address ? glyphs : []) {
      const { x, y, advance, size, angle } = glyph;
      const [across, down] = angle === 0 ? [advance / 2, -size / 4] : turning(-angle)(advance / 2, -size / 4);
      if (holdsPoint(area, x + across, y + down)) glyph.link = address;
    }
  }
  return hasOthers;
}
