// What annotations make of the text of a run or a label.
import { type Annotation, LOOK_FIELDS } from '../model/annotation-options.js';
import { restyled, type StyleChanges } from '../model/building.js';
import type { Picture, Run } from '../model/document.js';
import { directionOf, LETTERS, type Letter, type Letters } from '../model/letters.js';
import { textOf } from '../model/tree.js';
import type { Atom, Mark, Span } from './piece.js';
import type { Redactor } from './redactor.js';

const USUAL_BACKGROUNDS: Record<string, string> = { highlight: '#ffff00', insert: '#d3f2e0' };
/** An insertion has no room on a fixed page, but must be found there. */
const SPECK_POINTS = 0.2;

/** With no look of its own, it gets a background. */
export function lookOf(annotation: Annotation): StyleChanges {
  const given = LOOK_FIELDS.filter((field) => annotation[field] !== undefined);
  if (given.length === 0) return { background: USUAL_BACKGROUNDS[annotation.type] };
  return Object.fromEntries(given.map((field) => [field, annotation[field]]));
}

export const hasType = (spans: Span[], type: Annotation['type']) =>
  spans.some(({ mark }) => mark.annotation.type === type);

export class RunEdits {
  /** How many stretches have been redacted. */
  redactions = 0;
  /** Bookmarks of text that is hidden, until there is something to put them before. */
  readonly waiting: string[] = [];
  readonly #bookmarked = new WeakSet<Mark>();
  readonly #bookmarkCounts = new Map<string, number>();
  #lastMasked: { block: Atom['block']; end: number } | undefined;

  constructor(private readonly redactor: Redactor | undefined) {}

  /** None if it is all hidden. */
  runsFor(atom: Atom, given: Run): Run[] {
    if (atom.spans.length === 0) return [this.#withBookmarks(given)];
    if (atom.text === '') return this.#pictureRuns(atom.spans, given);
    const run = withoutClues(given, atom.spans);
    const isWhole = run.formula ?? run.note;
    const spans = isWhole ? atom.spans.map((span) => widened(span, atom.text.length)) : atom.spans;
    const cuts = [...new Set([0, atom.text.length, ...spans.flatMap(({ from, to }) => [from, to])])].sort(
      (a, b) => a - b,
    );
    // Of two at one place, the first comes off the end first.
    const starting = spans.toSorted((a, b) => a.from - b.from).reverse();
    const runs: Run[] = [];
    let over: Span[] = [];
    for (const [index, from] of cuts.entries()) {
      over = over.filter(({ to }) => to > from);
      const begun: Span[] = [];
      while (starting.at(-1)?.from === from) begun.push(starting.pop() as Span);
      for (const span of begun) {
        if (span.to === from) runs.push(this.inserted(span.mark, run, atom.letters, from));
        else over.push(span);
      }
      const to = cuts[index + 1];
      const part = to !== undefined && this.#part(atom, run, from, to, over);
      if (part) runs.push(this.#withBookmarks(part));
    }
    return runs;
  }

  /** A label is plain text, so it can only lose some. */
  labelFor(atom: Atom): string {
    const spans = atom.spans.filter(({ mark }) => mark.annotation.type !== 'highlight');
    return textOf(this.#asPlain({ ...atom, spans }));
  }

  /** Whether a picture that is a block of its own stays. */
  keepsImage(atom: Atom, picture: Picture): boolean {
    return this.#asPlain(atom, { picture }).length > 0;
  }

  /** For what is no run, and so cannot take bookmarks. */
  #asPlain(atom: Atom, more?: Pick<Run, 'picture'>): Run[] {
    const runs = this.runsFor(atom, { text: atom.text, ...more });
    this.waiting.unshift(...runs.flatMap(({ bookmarks = [] }) => bookmarks));
    return runs;
  }

  #noteBookmarks(spans: Pick<Span, 'mark'>[]): void {
    for (const { mark } of spans) {
      const { bookmark } = mark.annotation;
      if (!bookmark || this.#bookmarked.has(mark)) continue;
      const count = (this.#bookmarkCounts.get(bookmark) ?? 0) + 1;
      this.#bookmarked.add(mark);
      this.#bookmarkCounts.set(bookmark, count);
      this.waiting.push(count === 1 ? bookmark : `${bookmark}-${count}`);
    }
  }

  #withBookmarks(run: Run): Run {
    return this.waiting.length > 0 ? { ...run, bookmarks: this.waiting.splice(0) } : run;
  }

  #pictureRuns(spans: Span[], run: Run): Run[] {
    this.#noteBookmarks(spans);
    if (hasType(spans, 'hide')) return [];
    if (run.picture && hasType(spans, 'redact')) {
      // An empty frame stays, so that the text around it keeps its offsets.
      for (const field of ['load', 'link', 'description'] as const) delete run.picture[field];
      this.redactions++;
    }
    return [this.#withBookmarks(withoutClues(run, spans))];
  }

  #part(atom: Atom, run: Run, from: number, to: number, spans: Span[]): Run | undefined {
    this.#noteBookmarks(spans);
    if (hasType(spans, 'hide')) return undefined;
    const part: Run = {
      ...run,
      text: atom.text.slice(from, to),
      start: atom.start + from,
      [LETTERS]: atom.letters?.slice(from, to),
    };
    if (this.redactor && hasType(spans, 'redact')) return this.#masked(atom, part, from, to, this.redactor);
    return spans.reduce((marked, { mark }) => withLook(marked, mark.annotation, 'highlight'), part);
  }

  #masked({ block, start, end }: Atom, part: Run, from: number, to: number, redactor: Redactor): Run | undefined {
    const [first, last] = start === end ? [start, end] : [start + from, start + to];
    const goesOn = this.#lastMasked?.end === first && this.#lastMasked.block === block;
    this.#lastMasked = { block, end: last };
    if (!goesOn) this.redactions++;
    const text = goesOn && !redactor.keepsLength ? '' : redactor.mask(part.text);
    if (!text) return undefined;
    const letters = part[LETTERS]?.filter(Boolean) ?? [];
    const spread = text.split('').map((_, index) => letters[Math.floor((index * letters.length) / text.length)]);
    const style = restyled(part.style ?? {}, { color: false, background: false });
    return { ...part, text, style, annotation: 'redact', [LETTERS]: letters.length > 0 ? spread : undefined };
  }

  /** It looks like the run that it is put into, at the index `at` of that. */
  inserted(mark: Mark, { style, revision }: Run, letters?: Letters, at = 0): Run {
    const given = mark.annotation.text ?? '';
    const text = this.redactor?.text(given) ?? given;
    const caret = letters && caretAt(letters, at);
    const run: Run = { text, style: restyled(style ?? {}, { hidden: false }), ...(revision && { revision }) };
    const speck = (place: Letter, index: number) => ({
      ...place,
      x: place.x + (index * SPECK_POINTS) / 2,
      advance: SPECK_POINTS / 2,
      size: SPECK_POINTS,
      angle: 0,
    });
    if (caret) run[LETTERS] = text.split('').map((unit, index) => (/\s/.test(unit) ? undefined : speck(caret, index)));
    this.#noteBookmarks([{ mark }]);
    return this.#withBookmarks(withLook(run, mark.annotation, 'insert'));
  }
}

/** The place before the character at `index`, as a letter with no width. */
export function caretAt(letters: Letters, index: number): Letter | undefined {
  const [next, before] = [letters[index], letters.slice(0, index).findLast(Boolean)];
  if (next || !before) {
    const letter = next ?? letters.find(Boolean);
    return letter && { ...letter, advance: 0 };
  }
  const [across, down] = directionOf(before.angle);
  return { ...before, x: before.x + across * before.advance, y: before.y + down * before.advance, advance: 0 };
}

/** A link, an equation or a note's mark could tell what is missing from a run. */
function withoutClues(given: Run, spans: Span[]): Run {
  const { link, formula: _, note: __, ...run } = given;
  if (hasType(spans, 'redact')) return run;
  return hasType(spans, 'hide') ? { ...run, ...(link && { link }) } : given;
}

function withLook(run: Run, annotation: Annotation, kind: 'highlight' | 'insert'): Run {
  const { link } = annotation;
  return { ...run, style: restyled(run.style ?? {}, lookOf(annotation)), annotation: kind, ...(link && { link }) };
}

/** An equation or a note's mark is highlighted whole, and nothing is inserted into it. */
function widened(span: Span, length: number): Span {
  const { type } = span.mark.annotation;
  if (type === 'insert') return span.from === 0 ? span : { ...span, from: length, to: length };
  return type === 'highlight' ? { ...span, from: 0, to: length } : span;
}
