// Running headers and footers.
import { around, heightOf, type Rect } from './geometry.js';
import { CAPTION, PAGE_NUMBER } from './labels.js';
import { bandsOf } from './order.js';
import type { SegmentedPage } from './segments.js';
import { firstLine, isText, type TextUnit, textOfUnit } from './units.js';

/** Shares of the page's height. */
const MARGIN = 0.16;
const SURE_MARGIN = 0.09;

function textsOf({ ordered, loose }: SegmentedPage): TextUnit[] {
  return [...ordered, ...loose].filter(isText).filter(({ isTurned }) => !isTurned);
}

function sideOf(unit: Rect, page: Rect, share: number): 'header' | 'footer' | undefined {
  if (unit.bottom < page.top + share * heightOf(page)) return 'header';
  return unit.top > page.bottom - share * heightOf(page) ? 'footer' : undefined;
}

/** Page numbers and dates change from page to page. */
const patternOf = (unit: TextUnit) => textOfUnit(unit).replace(/\d+|^[ivxlc]+$/gi, '#');

/** What a page has in its margins, for its neighbours to compare with. */
export function marginTexts(page: SegmentedPage): { pattern: string; top: number }[] {
  return textsOf(page)
    .filter((unit) => sideOf(unit, page.bounds, MARGIN))
    .map((unit) => ({ pattern: patternOf(unit), top: unit.top }));
}

/** Gives their roles to what the pages around repeat, and to a page number or a small line alone at the edge. */
export function markMargins(page: SegmentedPage, neighbours: ReturnType<typeof marginTexts>[], bodySize: number): void {
  const { bounds } = page;
  const bands = bandsOf(
    [...page.ordered, ...page.loose].filter(
      (unit) =>
        (isText(unit) ? !unit.isTurned : unit.kind !== 'picture' || !sideOf(unit, bounds, MARGIN)) &&
        heightOf(unit) < 0.9 * heightOf(bounds),
    ),
  );
  const isRepeated = (unit: TextUnit) => {
    const count = neighbours.filter((texts) =>
      texts.some(({ pattern, top }) => Math.abs(top - unit.top) < 3 && pattern === patternOf(unit)),
    ).length;
    // A large line that differs only in its number is a title: "Chapter 2".
    return (
      count >= Math.min(2, Math.ceil(neighbours.length / 2)) &&
      count > 0 &&
      (firstLine(unit).size < 1.25 * bodySize || !/\d/.test(textOfUnit(unit)))
    );
  };
  for (const [role, inwards] of [
    ['header', bands],
    ['footer', bands.toReversed()],
  ] as const) {
    for (const [depth, band] of inwards.slice(0, 3).entries()) {
      const texts = band.filter(isText).filter((unit) => !unit.role || unit.role === role);
      const next = inwards[depth + 1];
      if (texts.length < band.length || sideOf(around(band), bounds, MARGIN) !== role || (!next && depth === 0)) break;
      const gap = next
        ? Math.max(around(next).top - around(band).bottom, around(band).top - around(next).bottom)
        : Number.POSITIVE_INFINITY;
      const hasNumber = texts.some(
        (unit) => PAGE_NUMBER.test(textOfUnit(unit)) || isNumberedHead(unit, role, bodySize),
      );
      const isMinor = (unit: TextUnit) =>
        unit.lines.length <= 2 &&
        firstLine(unit).size <= 1.05 * bodySize &&
        !CAPTION.test(textOfUnit(unit)) &&
        !/^\d{1,2}\.? \p{L}.{25}/u.test(textOfUnit(unit));
      const isOffset = gap > 0.9 * bodySize && texts.every((unit) => unit.lines.length <= 2);
      const isFaint = texts.every(
        (unit) =>
          isMinor(unit) &&
          (firstLine(unit).size < 0.95 * bodySize ||
            (role === 'footer' && !/\.$/.test(textOfUnit(unit))) ||
            texts.length > 1),
      );
      const isAtEdge = sideOf(around(band), bounds, SURE_MARGIN) === role;
      const isSplitLine = isAtEdge && texts.length > 1 && texts.every(({ lines }) => lines.length === 1);
      if (
        !texts.every(isRepeated) &&
        !(isOffset && ((hasNumber && depth === 0) || (isAtEdge && isFaint) || isSplitLine))
      )
        break;
      for (const unit of texts) unit.role = role;
    }
  }
}

/** A title and the page's number in one line, with a wide gap or a bar between them. */
function isNumberedHead({ lines }: TextUnit, role: 'header' | 'footer', bodySize: number): boolean {
  const [{ words = [], size = 0, text = '' } = {}] = lines;
  const isApart = (a: Rect | undefined, b: Rect | undefined, ems: number) =>
    a !== undefined && b !== undefined && b.left - a.right > ems * size;
  const [first, last] = [/^\d{1,4}$/.test(words[0]?.text ?? ''), /^\d{1,4}$/.test(words.at(-1)?.text ?? '')];
  if (lines.length > 1 || size > 1.15 * bodySize) return false;
  return (
    /^\d+ [|•·] | [|•·] \d+$/.test(text) ||
    (last && isApart(words.at(-2), words.at(-1), role === 'header' ? 2 : 0.8)) ||
    (first && size <= bodySize && !words.at(-1)?.glyphs[0]?.face.bold && isApart(words[0], words[1], 1.5))
  );
}
