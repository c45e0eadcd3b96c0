// Draws marks, search hits and the selection over the surfaces, and says which mark is at a point.
import { make, newId } from '../dom.js';
import { type Box, firstIndex, holds, type Point, placeCss } from '../geometry.js';
import { sameRange, type TextRange, type ViewRange } from '../ranges.js';
import type { Session } from '../session.js';
import type { Surface } from '../stages/surface.js';
import { colorsOf } from './colors.js';
import type { Mark } from './mark.js';
import { activeShapes, shapesOf } from './shapes.js';

export interface Painted {
  mark: Mark;
  surface: Surface;
  boxes: Box[];
  elements: HTMLElement[];
}

export class Painter {
  /** Of the toolbar's search, in order. */
  hits: TextRange[] = [];
  /** Where a mark is while it is dragged. */
  preview: { mark: Mark; range: ViewRange } | undefined;
  #painted: Painted[] = [];
  /** The letters' own colours, which only the browser's highlights can change. */
  readonly #inks = new Map<string, { name: string; highlight: Highlight }>();
  #inkSheet: CSSStyleSheet | undefined;

  constructor(private readonly session: Session) {}

  paint(): void {
    const { stage, marks } = this.session;
    const all = marks.all.filter((mark) => !mark.isHidden || mark === marks.active);
    this.#painted = [];
    for (const { highlight } of this.#inks.values()) highlight.clear();
    // All is measured before anything is changed, or the browser would lay the page out for each mark.
    const layers = stage.surfaces.map((surface) => ({
      surface,
      elements: [
        ...this.#hitsOn(surface),
        ...all.flatMap((mark) => this.#markOn(surface, mark)),
        ...this.#selectionOn(surface),
      ],
    }));
    for (const { surface, elements } of layers) {
      if (elements.length === 0 && !surface.layer.firstChild) continue;
      const fragment = new DocumentFragment();
      for (const element of elements) fragment.append(element);
      surface.layer.replaceChildren(fragment);
    }
  }

  /** The active one wins, and then the latest. `point` is in the window. */
  at(point: Point, surface: Surface | undefined): Painted | undefined {
    const local = surface?.toLocal(point);
    const isOnCard = (element: HTMLElement) =>
      element.matches('.dm-card') && holds(element.getBoundingClientRect(), point);
    const found = this.#painted.filter(
      (one) =>
        one.surface === surface && (one.boxes.some((box) => local && holds(box, local)) || one.elements.some(isOnCard)),
    );
    return found.find(({ mark }) => mark === this.session.marks.active) ?? found.at(-1);
  }

  of(mark: Mark): Painted | undefined {
    return this.#painted.findLast((one) => one.mark === mark);
  }

  destroy(): void {
    for (const { name } of this.#inks.values()) CSS.highlights.delete(name);
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((sheet) => sheet !== this.#inkSheet);
  }

  #hitsOn(surface: Surface): HTMLElement[] {
    const { hits } = this;
    const { start, end } = surface.extent;
    const indexOf = (isPast: (hit: TextRange) => boolean) =>
      firstIndex(hits.length, (index) => isPast(hits[index] as TextRange));
    return hits
      .slice(
        indexOf(({ accend }) => accend > start),
        indexOf(({ acc }) => acc >= end),
      )
      .flatMap((hit) => surface.boxesOf(hit).map((box) => make('div', { class: 'dm-hit', style: placeCss(box) })));
  }

  #markOn(surface: Surface, own: Mark): HTMLElement[] {
    const { marks, core } = this.session;
    const mark = this.preview?.mark === own ? { ...own, range: this.preview.range } : own;
    const { range, kind } = mark;
    const given = surface.boxesOf(range);
    if (given.length === 0) return [];
    const { elements, boxes } = shapesOf(mark, given, core, surface.element);
    this.#painted.push({ mark: own, surface, boxes, elements });
    if (kind === 'highlight' && range.type === 'text' && !surface.element.matches('.dm-paper'))
      this.#ink(colorsOf(mark.style).color, surface.domRangesOf(range));
    if (own !== marks.active) return elements;
    const ends: [boolean, boolean] =
      range.type === 'text'
        ? [range.acc >= surface.extent.start, range.accend <= surface.extent.end + 1]
        : [true, true];
    return [...elements, ...activeShapes(mark, boxes, ends, this.session)];
  }

  #selectionOn(surface: Surface): HTMLElement[] {
    const { drawn, style } = this.session.selection;
    const nextHit =
      this.hits[
        firstIndex(
          this.hits.length,
          (index) => drawn?.type !== 'text' || (this.hits[index] as TextRange).acc >= drawn.acc,
        )
      ];
    const kind =
      drawn?.type === 'text'
        ? `dm-selected ${sameRange(nextHit, drawn) ? 'dm-found' : ''}`
        : 'dm-selected oit-sel-rect';
    return (drawn ? surface.boxesOf(drawn) : []).map((box) =>
      make('div', { class: kind, style: `${(drawn?.type !== 'text' && style) || ''};${placeCss(box)}` }),
    );
  }

  #ink(color: string, ranges: Range[]): void {
    if (!color || !globalThis.Highlight) return;
    let ink = this.#inks.get(color);
    if (!ink) {
      ink = { name: newId(), highlight: new Highlight() };
      this.#inks.set(color, ink);
      CSS.highlights.set(ink.name, ink.highlight);
      if (!this.#inkSheet) {
        this.#inkSheet = new CSSStyleSheet();
        document.adoptedStyleSheets = [...document.adoptedStyleSheets, this.#inkSheet];
      }
      this.#inkSheet.insertRule(`::highlight(${ink.name}){color:${color}}`);
    }
    for (const range of ranges) ink.highlight.add(range);
  }
}
