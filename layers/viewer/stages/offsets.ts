// Between places in the DOM and offsets. Each text is in an element whose `data-at` is its offset.
import { closest } from '../dom.js';
import { firstIndex } from '../geometry.js';
import { type TextRange, textRange } from '../ranges.js';

export type Caret = [node: Node, offset: number];

export interface Span {
  element: HTMLElement;
  start: number;
  end: number;
}

function* leavesOf(element: Node): Generator<[leaf: Node, length: number]> {
  for (const node of element.childNodes) {
    if (node instanceof Text) yield [node, node.length];
    else if (node.nodeName === 'BR') yield [node, 1];
    else yield* leavesOf(node);
  }
}

/** An equation is shown in other characters than the text has, so it has its own `data-to`, and counts only whole. */
function spanOf(element: HTMLElement): Span {
  const start = Number(element.dataset.at);
  let end = start;
  for (const [, length] of leavesOf(element)) end += length;
  return { element, start, end: element.dataset.to ? Number(element.dataset.to) : end };
}

export function spansIn(root: ParentNode): Span[] {
  return [...root.querySelectorAll<HTMLElement>('[data-at]')].map(spanOf);
}

/** The part of the span that is in the range. */
export function domRangeOf({ element, start, end }: Span, { acc, accend }: TextRange): Range {
  const range = new Range();
  range.selectNodeContents(element);
  let at = start;
  for (const [leaf, length] of element.dataset.to ? [] : leavesOf(element)) {
    const isText = leaf instanceof Text;
    if (acc >= at && acc < at + length) isText ? range.setStart(leaf, acc - at) : range.setStartBefore(leaf);
    if (accend > at && accend <= at + length) isText ? range.setEnd(leaf, accend - at) : range.setEndAfter(leaf);
    at += length;
  }
  if (acc >= end) range.collapse();
  return range;
}

function offsetIn(element: HTMLElement, [node, offset]: Caret, side: 'start' | 'end'): number {
  const span = spanOf(element);
  if (!element.contains(node) || element.dataset.to) return span[side];
  const before = new Range();
  before.setStart(element, 0);
  before.setEnd(node, offset);
  return span.start + before.toString().length + before.cloneContents().querySelectorAll('br').length;
}

export function offsetAt(caret: Caret): number | undefined {
  const element = closest(caret[0], '[data-at]');
  return element && offsetIn(element, caret, 'start');
}

/** Nothing unless it begins and ends in `root`, and has some of the document's text or touches it. */
export function textRangeOf(range: Range, root: HTMLElement): TextRange | undefined {
  if (!root.contains(range.commonAncestorContainer)) return undefined;
  const all = root.querySelectorAll<HTMLElement>('[data-at]');
  const isBefore = (element: HTMLElement) => range.comparePoint(element, element.childNodes.length) < 0;
  const first = all[firstIndex(all.length, (index) => !isBefore(all[index] as HTMLElement))];
  const last = all[firstIndex(all.length, (index) => range.comparePoint(all[index] as HTMLElement, 0) > 0) - 1];
  if (!first || !last || !range.intersectsNode(first)) return undefined;
  return textRange(
    offsetIn(first, [range.startContainer, range.startOffset], 'start'),
    offsetIn(last, [range.endContainer, range.endOffset], 'end'),
  );
}
