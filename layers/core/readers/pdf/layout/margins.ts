// Running headers and footers.

import { ARTIFACT } from '../page-content.js';
import { around, heightOf, overlapDown, type Rect } from './geometry.js';
import { CAPTION, PAGE_NUMBER } from './labels.js';
import { bandsOf } from './order.js';
import type { SegmentedPage } from './segments.js';
import { styleKey } from './typography.js';
import { firstLine, isText, type TextUnit, textOfUnit, type Unit } from './units.js';

/** Shares of the page's height. */
const MARGIN = 0.16;
const SURE_MARGIN = 0.09;
/** Times the size of the text. */
const TITLE_SIZE = 1.25;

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
export function marginTexts(page: SegmentedPage): { pattern: string; style: string; top: number }[] {
  return textsOf(page)
    .filter((unit) => sideOf(unit, page.bounds, MARGIN))
    .map((unit) => ({ pattern: patternOf(unit), style: styleKey(firstLine(unit)), top: unit.top }));
}

type Side = 'header' | 'footer';
type Neighbours = ReturnType<typeof marginTexts>[];

/** Gives their roles to what the pages around repeat, and to a page number or a small line alone at the edge. */
export function markMargins(page: SegmentedPage, neighbours: Neighbours, bodySize: number): void {
  const { bounds } = page;
  for (const unit of page.loose.filter(isText)) {
    const { words, size } = firstLine(unit);
    // Tags leave these out, as no part of the content.
    if (words[0]?.glyphs[0]?.mark === ARTIFACT && !unit.isTurned && size < TITLE_SIZE * bodySize)
      unit.role ??= sideOf(unit, bounds, MARGIN);
  }
  const isInTheWay = (unit: Unit) =>
    isText(unit) ? !unit.isTurned : unit.kind !== 'picture' || !sideOf(unit, bounds, MARGIN);
  const bands = bandsOf(
    [...page.ordered, ...page.loose].filter((unit) => isInTheWay(unit) && heightOf(unit) < 0.9 * heightOf(bounds)),
  );
  for (const side of ['header', 'footer'] as const) {
    const inwards = side === 'header' ? bands : bands.toReversed();
    for (const [depth, band] of inwards.slice(0, 3).entries()) {
      const texts = band.filter(isText).filter(({ role }) => !role || role === side);
      const [own, next] = [around(band), inwards[depth + 1]];
      if (texts.length < band.length || sideOf(own, bounds, MARGIN) !== side || (!next && depth === 0)) break;
      const isOffset =
        (!next || -overlapDown(own, around(next)) > 0.9 * bodySize) && texts.every(({ lines }) => lines.length <= 2);
      const isNumbered =
        depth === 0 && texts.some((unit) => PAGE_NUMBER.test(textOfUnit(unit)) || isNumberedHead(unit, side, bodySize));
      const isAlone =
        isOffset &&
        (isNumbered ||
          (sideOf(own, bounds, SURE_MARGIN) === side &&
            (isFaint(texts, side, bodySize) || texts.every((unit) => hasRunningPlace(unit, neighbours, bodySize)))));
      if (!isAlone && !texts.every((unit) => unit.role === side || isRepeated(unit, neighbours, bodySize))) break;
      for (const unit of texts) unit.role = side;
    }
  }
}

function isRepeated(unit: TextUnit, neighbours: Neighbours, bodySize: number): boolean {
  const [{ size }, own] = [firstLine(unit), patternOf(unit)];
  // A large line that differs only in its number is a title, "Chapter 2", and a form letter repeats its paragraphs.
  if (size >= TITLE_SIZE * bodySize && /\d/.test(textOfUnit(unit))) return false;
  if (size > 0.95 * bodySize && own.split(' ').length > 20) return false;
  const repeats = neighbours.filter((texts) =>
    texts.some(({ pattern, top }) => Math.abs(top - unit.top) < 3 && pattern === own),
  );
  return repeats.length >= (neighbours.length > 5 ? 2 : 1);
}

/** A head that names the section changes its words, but neither its place nor its type. */
function hasRunningPlace(unit: TextUnit, neighbours: Neighbours, bodySize: number): boolean {
  const [line, own] = [firstLine(unit), styleKey(firstLine(unit))];
  const alike = neighbours.filter((texts) =>
    texts.some(({ style, top }) => style === own && Math.abs(top - unit.top) < 1),
  );
  return unit.lines.length === 1 && line.size < TITLE_SIZE * bodySize && alike.length >= 2;
}

/** One line in parts, or small type that is neither a caption nor a note. */
function isFaint(texts: TextUnit[], side: Side, bodySize: number): boolean {
  if (texts.length > 1 && texts.every(({ lines }) => lines.length === 1)) return true;
  return texts.every((unit) => {
    const [{ size }, text] = [firstLine(unit), textOfUnit(unit)];
    if (size > 1.05 * bodySize || CAPTION.test(text) || /^\d{1,2}\.? \p{L}.{25}/u.test(text)) return false;
    return size < 0.95 * bodySize || texts.length > 1 || (side === 'footer' && !text.endsWith('.'));
  });
}

/** A title and the page's number in one line, with a wide gap or a bar between them. */
function isNumberedHead({ lines }: TextUnit, role: Side, bodySize: number): boolean {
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
