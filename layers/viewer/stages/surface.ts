import { make } from '../dom.js';
import { type Box, boxBetween, clamp, inLines, type Point } from '../geometry.js';
import { cornersOf, type TextRange, type ViewRange } from '../ranges.js';
import { type Caret, domRangeOf, type Span, spansIn } from './offsets.js';

/** A stretch of the document that is on the screen, and the layer that its marks are drawn on. */
export class Surface {
  readonly layer = make('div', { class: 'dm-layer' });
  /** What a drag on it selects, other than text. */
  area: 'rect' | 'cell' | undefined;
  angle = 0;
  /** The offsets that its text lies between. */
  extent = { start: 0, end: 0 };
  #spans: Span[] = [];

  /** With `origin`, it shows the page's own coordinates, from that point on. */
  constructor(
    readonly element: HTMLElement,
    readonly page: number,
    private readonly origin?: () => Point,
  ) {
    this.rescan();
  }

  /** After its content has changed. */
  rescan(): void {
    this.#spans = spansIn(this.element);
    this.extent = { start: Number.POSITIVE_INFINITY, end: 0 };
    for (const { start, end } of this.#spans)
      this.extent = { start: Math.min(start, this.extent.start), end: Math.max(end, this.extent.end) };
    if (this.layer.parentNode !== this.element) this.element.append(this.layer);
  }

  /** From the window's coordinates to those of the layer, whatever the zoom and the angle. */
  toLocal({ x, y }: Point, frame = this.element.getBoundingClientRect()): Point {
    const { offsetWidth, offsetHeight, scrollLeft, scrollTop } = this.element;
    const [u, v] = [(x - frame.left) / frame.width, (y - frame.top) / frame.height];
    const [across, down] = [
      [u, v],
      [v, 1 - u],
      [1 - u, 1 - v],
      [1 - v, u],
    ][this.angle / 90] as [number, number];
    return { x: across * offsetWidth + scrollLeft, y: down * offsetHeight + scrollTop };
  }

  /** The place on the page, or the cell, at a point of the window. */
  spotAt(point: Point): Point {
    const [{ x, y }, origin] = [this.toLocal(point), this.origin?.() ?? { x: 0, y: 0 }];
    const tenths = (value: number) => Math.round(value * 10) / 10;
    return {
      x: tenths(clamp(x, 0, this.element.offsetWidth) + origin.x),
      y: tenths(clamp(y, 0, this.element.offsetHeight) + origin.y),
    };
  }

  domRangesOf(range: TextRange): Range[] {
    if (range.acc >= this.extent.end || range.accend <= this.extent.start) return [];
    return this.#spans
      .filter(({ start, end }) => start < range.accend && end > range.acc)
      .map((span) => domRangeOf(span, range));
  }

  /** The text at the offset or, if that is not shown, the next. */
  nearest(offset: number): Range | undefined {
    const distance = ({ start, end }: Span) =>
      offset < start ? start - offset : offset < end ? 0 : 1e6 + offset - end;
    const span = this.#spans.reduce<Span | undefined>((a, b) => (a && distance(a) <= distance(b) ? a : b), undefined);
    const at = clamp(offset, span?.start ?? 0, (span?.end ?? 1) - 1);
    return span && domRangeOf(span, { type: 'text', acc: at, accend: at + 1 });
  }

  boxesOf(range: ViewRange): Box[] {
    if (range.type === 'text') {
      const pieces = this.domRangesOf(range);
      const frame = pieces.length > 0 ? this.element.getBoundingClientRect() : undefined;
      const local = ({ left, top, right, bottom }: Box) =>
        boxBetween(this.toLocal({ x: left, y: top }, frame), this.toLocal({ x: right, y: bottom }, frame));
      return inLines(pieces.flatMap((piece) => this.rectsOf(piece)).map(local));
    }
    if (range.type !== 'rect' || range.page !== this.page || !this.origin) return [];
    const origin = this.origin();
    const [from, to] = cornersOf(range).map(({ x, y }) => ({ x: x - origin.x, y: y - origin.y })) as [Point, Point];
    return to.y >= 0 && from.y <= this.element.offsetHeight ? [boxBetween(from, to)] : [];
  }

  /** In the window. */
  protected rectsOf(piece: Range): Box[] {
    return [...piece.getClientRects()].filter(({ width }) => width > 0);
  }

  /** The nearest place in its text to a point of the window. */
  caretAt({ x, y }: Point): Caret | undefined {
    let best: { distance: number; span: Span; rect: DOMRect } | undefined;
    const [across, down] = this.angle % 180 === 0 ? [1, 4] : [4, 1];
    for (const span of this.#spans) {
      for (const rect of span.element.getClientRects()) {
        const distance =
          across * Math.abs(x - clamp(x, rect.left, rect.right)) + down * Math.abs(y - clamp(y, rect.top, rect.bottom));
        if (!best || distance < best.distance) best = { distance, span, rect };
      }
    }
    if (!best) return undefined;
    const { span, rect } = best;
    const caret = caretFromPoint(
      clamp(x, rect.left + 0.5, rect.right - 0.5),
      clamp(y, rect.top + rect.height / 3, rect.bottom - rect.height / 3),
    );
    if (caret && span.element.contains(caret[0])) return caret;
    return [span.element, x > rect.left + rect.width / 2 ? span.element.childNodes.length : 0];
  }
}

function caretFromPoint(x: number, y: number): Caret | undefined {
  const position = document.caretPositionFromPoint?.(x, y);
  if (position) return [position.offsetNode, position.offset];
  const range = document.caretRangeFromPoint?.(x, y);
  return range ? [range.startContainer, range.startOffset] : undefined;
}
