// Applies annotations to a document as it streams past. A piece waits until no match can still reach into it.
import { type Annotation, isSought } from '../model/annotation-options.js';
import { type Section, UNANNOTATED_START } from '../model/document.js';
import { type Labelled, type Page, TextLayout } from '../model/offsets.js';
import type { Limits } from '../model/options.js';
import { runsIn } from '../model/tree.js';
import type { Warnings } from '../model/warnings.js';
import { BlockEdits } from './block-edits.js';
import { Matching } from './matching.js';
import { OutsideText } from './outside-text.js';
import type { PageMarks } from './page-marks.js';
import { type Mark, Piece } from './piece.js';
import { CellCover, coverBox } from './places.js';
import type { Redactor } from './redactor.js';
import { RunEdits } from './run-edits.js';
import type { Seekers } from './seekers.js';

export interface AnnotatorSetup {
  /** All that the options have, since warnings and searches know them by their index. */
  annotations: Annotation[];
  /** Those that name a place in this document. */
  placed: Annotation[];
  seekers: Seekers;
  redactor: Redactor | undefined;
  /** Only for a document with pages of its own. */
  pageMarks: PageMarks | undefined;
  limits: Limits;
  warnings: Warnings;
}

export class Annotator {
  readonly #labels: [Labelled, number][] = [];
  readonly #layout = new TextLayout((holder, start) => this.#labels.push([holder, start]));
  readonly #matching: Matching;
  readonly #runEdits: RunEdits;
  readonly #blockEdits: BlockEdits;
  readonly #outside: OutsideText | undefined;
  readonly #cells: Map<Annotation, CellCover>;
  /** Boxes and cells whose page or sheet has not come by. */
  readonly #unmet: Set<Annotation>;
  /** What is redacted by its place may be in the title too, which is written first. */
  readonly #holdsAll: boolean;
  readonly #held: Piece[] = [];
  #marks: Mark[];

  constructor(private readonly setup: AnnotatorSetup) {
    const { annotations, placed, seekers, redactor, limits, warnings } = setup;
    this.#matching = new Matching(annotations, seekers, limits, warnings);
    this.#runEdits = new RunEdits(redactor);
    this.#blockEdits = new BlockEdits(this.#runEdits);
    this.#outside = redactor && new OutsideText(redactor);
    this.#cells = new Map(
      placed.filter(({ cells }) => cells).map((annotation) => [annotation, new CellCover(annotation)]),
    );
    this.#unmet = new Set(placed.filter(({ box, cells }) => box ?? cells));
    this.#holdsAll = placed.some(({ type }) => type === 'redact');
    this.#marks = placed.flatMap((annotation) => {
      const { at, start = at, end = at } = annotation;
      return start === undefined || end === undefined ? [] : { annotation, start, end };
    });
  }

  /** Gives the pieces that are done, which may be earlier ones. Throws DocumentError if a redaction cannot be made. */
  add(section: Section): Section[] {
    const piece = new Piece(section, this.#layout, this.#labels);
    this.#held.push(piece);
    for (const annotation of this.setup.placed) {
      const { box } = annotation;
      const isMet = box
        ? coverBox(piece, annotation, box, Boolean(this.setup.pageMarks))
        : this.#cells.get(annotation)?.apply(piece);
      if (isMet) this.#unmet.delete(annotation);
    }
    this.#marks = this.#marks.concat(this.#matching.add(piece));
    const { settled } = this.#matching;
    const count = this.#holdsAll ? 0 : this.#held.findLastIndex(({ end }) => end < settled) + 1;
    return this.#covered(this.#held.splice(0, count)).map((done) => this.#edited(done));
  }

  finish(): Section[] {
    this.#marks = this.#marks.concat(this.#matching.finish());
    const { pages } = this.#layout.finish();
    const length = pages.at(-1)?.end ?? 0;
    const pieces = this.#covered(this.#held.splice(0));
    if (this.#holdsAll) this.setup.redactor?.learn(removedByPlace(pieces));
    const sections = pieces.map((piece) => this.#edited(piece));
    const last = this.#marks.filter(({ annotation, start }) => annotation.type === 'insert' && start <= length);
    if (last.length > 0) sections.push(this.#closingPiece(last, pages.at(-1)));
    this.#warn(length);
    return sections;
  }

  #covered(pieces: Piece[]): Piece[] {
    const ahead = pieces.length > 0 ? this.#marks.sort((a, b) => a.start - b.start).reverse() : this.#marks;
    let reached: Mark[] = [];
    for (const piece of pieces) {
      while ((ahead.at(-1)?.start ?? Number.POSITIVE_INFINITY) <= piece.end) reached.push(ahead.pop() as Mark);
      reached = reached.filter((mark) => {
        if (mark.annotation.type === 'insert') return !piece.insert(mark);
        if (mark.end > mark.start) piece.coverRange(mark);
        return mark.end > piece.section.offset && mark.end >= piece.end;
      });
    }
    if (pieces.length > 0) this.#marks = reached.concat(ahead.reverse());
    return pieces;
  }

  #edited(piece: Piece): Section {
    const { text: _, offset: __, index: ___, pageStart: ____, ...section } = piece.section;
    this.setup.pageMarks?.addMarks(piece);
    section.blocks = this.#blockEdits.apply(piece);
    for (const run of runsIn(section.blocks)) run[UNANNOTATED_START] = run.start;
    this.#outside?.redact(section);
    this.setup.pageMarks?.addWords(section.blocks);
    return section;
  }

  /** For insertions that no text follows. */
  #closingPiece(marks: Mark[], page: Page | undefined): Section {
    const runs = marks.map((mark) => this.#runEdits.inserted(mark, { text: '' }));
    const section: Section = {
      type: page?.type ?? 'body',
      ...(page && { continues: true }),
      ...(page?.number && { number: page.number }),
      blocks: [{ type: 'paragraph', runs }],
    };
    this.#outside?.redact(section);
    return section;
  }

  /** By index alone, since an annotation may hold what is not to be published. */
  #warn(length: number): void {
    const { annotations, placed, warnings } = this.setup;
    for (const annotation of placed) {
      const { at, start, end = at ?? 0, box } = annotation;
      const tell = (what: string) =>
        warnings.add('annotation-not-applied', `annotations[${annotations.indexOf(annotation)}] ${what}`);
      const outcome = start !== undefined && start < length ? 'It is applied up to there.' : 'It is not applied.';
      if (end > length) tell(`lies beyond the end of the text, which is at ${length}. ${outcome}`);
      if (this.#unmet.has(annotation))
        tell(`names ${box ? 'a fixed page' : 'a sheet'} that was not read or does not exist. ${outcome}`);
    }
    for (let count = 0; count < this.#runEdits.redactions; count++) warnings.add('redacted', 'Content was redacted.');
  }
}

/** One text for each stretch, however many runs it has. */
function removedByPlace(pieces: Piece[]): string[] {
  const texts: string[] = [];
  let last: { mark: Mark; block: unknown } | undefined;
  for (const { text, spans, block } of pieces.flatMap(({ atoms }) => atoms)) {
    for (const { mark, from, to } of spans) {
      if (mark.annotation.type !== 'redact' || isSought(mark.annotation)) continue;
      const goesOn = last?.mark === mark;
      texts.push(
        `${goesOn ? texts.pop() + (last?.block === block && from === 0 ? '' : '\n') : ''}${text.slice(from, to)}`,
      );
      last = { mark, block };
    }
  }
  return texts;
}
