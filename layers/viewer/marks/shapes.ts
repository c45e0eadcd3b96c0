// What a mark looks like.
import { icon } from '../chrome/icons.js';
import { make } from '../dom.js';
import { type Box, placeCss } from '../geometry.js';
import type { ViewerOptions } from '../options.js';
import { colorsOf, inverseOf } from './colors.js';
import { type Mark, may } from './mark.js';
import type { Stamps } from './stamps.js';

export interface Shapes {
  elements: HTMLElement[];
  /** Where the pointer meets it. */
  boxes: Box[];
}

const [NOTE_PIXELS, CARD_PIXELS] = [22, 220];
/** Accents and italics reach a little beyond their letters' boxes. */
const REDACTION_MARGIN = 1;

export function shapesOf(
  mark: Mark,
  given: Box[],
  { options, stamps }: { options: ViewerOptions; stamps: Stamps },
  page: HTMLElement,
): Shapes {
  // On a page that is shown small, words of ours must stay legible.
  const { width, height } = page.getBoundingClientRect();
  const enlargement = Math.max(1, (page.offsetWidth + page.offsetHeight) / (width + height) || 1);
  const { kind, range, stamp } = mark;
  const shape = (box: Box, css: string, ...content: (Node | string)[]) =>
    make('div', { class: `dm-mark dm-${kind}`, 'data-mark': mark.id, style: `${placeCss(box)};${css}` }, ...content);
  const [first] = given as [Box];
  if (stamp) {
    const { box, css, text } = stamps.lookOf(stamp, first);
    return { elements: [shape(box, css, text), ...trimmings(mark, box, options, enlargement)], boxes: [box] };
  }
  const isRedaction = kind === 'redaction';
  const margin = isRedaction && range.type === 'text' ? REDACTION_MARGIN : 0;
  const boxes = given.map(({ left, top, right, bottom }) => ({
    left: left - margin,
    top: top - margin,
    right: right + margin,
    bottom: bottom + margin,
  }));
  const { background } = colorsOf(mark.style);
  const fill = isRedaction
    ? ((range.type === 'text' ? undefined : options.redactionFillColor) ?? options.redactionColor)
    : background;
  const elements = boxes.map((box) => shape(box, ''));
  for (const { style } of elements) style.backgroundColor = fill;
  if (kind !== 'note')
    return { elements: [...elements, ...trimmings(mark, boxes[0] as Box, options, enlargement)], boxes };

  const pin = pinOf(first, NOTE_PIXELS * enlargement);
  const card = cardOf(mark, pin, page.offsetWidth, enlargement);
  return { elements: [...elements, card], boxes: first.left === first.right ? [pin] : [...boxes, pin] };
}

/** A note's icon is at its point, or at the upper right corner of its range. */
function pinOf(range: Box, size: number): Box {
  const [left, top] =
    range.left === range.right
      ? [range.left, range.top]
      : [range.right - size / 2, Math.max(0, range.top - size * 0.75)];
  return { left, top, right: left + size, bottom: top + size };
}

/** Near the right edge of the page, its text is to the left of its icon. */
function cardOf(
  { id, comment, isCollapsed, style }: Mark,
  pin: Box,
  pageWidth: number,
  enlargement: number,
): HTMLElement {
  const room = CARD_PIXELS * enlargement;
  const place =
    pin.left + room <= pageWidth || pin.left < room
      ? `left:${pin.left}px;transform-origin:0 0`
      : `right:${-pin.right}px;transform-origin:100% 0;flex-direction:row-reverse`;
  const text = comment && !isCollapsed ? make('span', { dir: 'auto' }, comment) : undefined;
  const card = make(
    'div',
    { class: 'dm-card', 'data-mark': id, style: `top:${pin.top}px;scale:${enlargement};${place}` },
    icon('note'),
    text,
  );
  const { color, background } = colorsOf(style);
  Object.assign(card.style, { backgroundColor: background, color });
  return card;
}

/** Its label, and the sign that it has a comment. */
function trimmings(
  { kind, label, comment, style }: Mark,
  box: Box,
  options: ViewerOptions,
  enlargement: number,
): HTMLElement[] {
  const sign = comment ? [make('div', { class: 'dm-has-comment', style: `left:${box.right}px;top:${box.top}px` })] : [];
  if (!label || !options.showHighlightLabels) return sign;
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const isUpright = height <= 2 * width;
  const [along, across] = isUpright ? [width, height] : [height, width];
  const text = make('div', { class: 'dm-label', style: placeCss(box) }, label);
  Object.assign(text.style, {
    color: kind === 'redaction' ? inverseOf(options.redactionColor) : colorsOf(style).color,
    fontFamily: options.highlightLabelFontFamily,
    // No letter is much wider than this share of its size.
    fontSize: `min(${enlargement} * ${options.highlightLabelFontSize}, ${0.85 * across}px, ${along / (0.68 * label.length)}px)`,
    writingMode: isUpright ? '' : 'vertical-rl',
  });
  return [...sign, text];
}

/** The outline of the active mark, and the handles that resize it. `ends` say which of a text's ends are among the boxes. */
export function activeShapes(
  mark: Mark,
  boxes: Box[],
  ends: [boolean, boolean],
  { options, look }: { options: ViewerOptions; look: { zoom: number } },
): HTMLElement[] {
  const isText = mark.range.type === 'text';
  const outlines = boxes.map((box) =>
    make('div', {
      class: `dm-active ${!isText && may(mark, 'enableUserMove') ? 'dm-movable' : ''}`,
      style: placeCss(box),
    }),
  );
  for (const { style } of outlines) style.outlineColor = options.highlightActivationBoxColor ?? 'transparent';
  const [first] = boxes as [Box];
  const last = (mark.kind === 'note' && boxes.at(-2)) || (boxes.at(-1) as Box);
  const isPin = mark.kind === 'note' && boxes.length === 1;
  const handles: [name: string, x: number, y: number, isShown: boolean][] = [
    ['start', first.left, first.top, ends[0]],
    ['end', last.right, last.bottom, ends[1]],
    ['start-end', first.left, last.bottom, !isText],
    ['end-start', last.right, first.top, !isText],
  ];
  const shown = isPin || !may(mark, 'enableUserResize') ? [] : handles.filter((handle) => handle[3]);
  return [
    ...outlines,
    ...shown.map(([name, x, y]) =>
      make('div', { class: 'dm-handle', 'data-handle': name, style: `left:${x}px;top:${y}px;scale:${1 / look.zoom}` }),
    ),
  ];
}
