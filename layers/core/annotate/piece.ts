// A piece of a document with its offsets as they are without annotations, and what those cover of it.
import type { Annotation } from '../model/annotation-options.js';
import type { Block, Image, Run, Section } from '../model/document.js';
import { LETTERS, type Letters } from '../model/letters.js';
import type { Labelled, PlacedSection, TextLayout } from '../model/offsets.js';
import { copyOfBlocks, visitBlocks } from '../model/tree.js';
import { firstIndexWhere } from './bisection.js';

/** One place where an annotation applies. An insertion's range is empty. */
export interface Mark {
  annotation: Annotation;
  start: number;
  end: number;
}

/** The part of an atom's text that a mark covers. */
export interface Span {
  mark: Mark;
  from: number;
  to: number;
}

/** The least that can be annotated: a run, a label or a picture. */
export interface Atom {
  kind: 'run' | 'label' | 'image';
  node: Run | Labelled | Image;
  /** The block that a run lies in. */
  block?: Block;
  text: string;
  /** Empty for a picture and a tracked deletion. */
  start: number;
  end: number;
  letters?: Letters | undefined;
  spans: Span[];
}

export class Piece {
  readonly section: PlacedSection;
  readonly end: number;
  /** In the order of the text. */
  readonly atoms: Atom[] = [];
  readonly #byNode = new Map<object, Atom>();

  /** It works on a copy, since a reader may use one block in several places. `labels` is filled by the layout. */
  constructor(given: Section, layout: TextLayout, labels: [Labelled, number][]) {
    this.section = layout.place({ ...given, blocks: copyOfBlocks(given.blocks, (picture) => ({ ...picture })) });
    this.end = this.section.offset + this.section.text.length;
    for (const [node, start] of labels.splice(0)) {
      const text = ('author' in node ? node.author : 'label' in node && node.label) || '';
      const letters = LETTERS in node ? node[LETTERS] : undefined;
      this.atoms.push({ kind: 'label', node, text, start, end: start + text.length, letters, spans: [] });
    }
    visitBlocks(this.section.blocks, (block) => {
      const { start = 0 } = block;
      if (block.type === 'image')
        this.atoms.push({ kind: 'image', node: block, text: '', start, end: start, spans: [] });
      for (const node of 'runs' in block ? block.runs : []) {
        const { text, start = 0, end = 0, [LETTERS]: letters } = node;
        this.atoms.push({ kind: 'run', node, block, text, start, end, letters, spans: [] });
      }
    });
    this.atoms.sort((a, b) => a.start - b.start || a.end - b.end);
    for (const atom of this.atoms) this.#byNode.set(atom.node, atom);
  }

  get number(): number {
    return this.section.number ?? this.section.index + 1;
  }

  atomOf(node: object): Atom | undefined {
    return this.#byNode.get(node);
  }

  /** What has no text of its own is covered if the range is on both sides of it. */
  coverRange(mark: Mark): void {
    for (let index = this.#firstEndingAfter(mark.start); index < this.atoms.length; index++) {
      const atom = this.atoms[index] as Atom;
      if (atom.start >= mark.end) break;
      if (atom.start === atom.end) cover(atom, mark);
      else cover(atom, mark, mark.start - atom.start, mark.end - atom.start);
    }
  }

  coverBlocks(blocks: Block[], annotation: Annotation): void {
    const mark = { annotation, start: blocks[0]?.start ?? 0, end: blocks.at(-1)?.end ?? 0 };
    visitBlocks(blocks, (block) => {
      for (const node of [block, ...('runs' in block ? block.runs : block.type === 'list' ? block.items : [])]) {
        const atom = this.atomOf(node);
        if (atom) cover(atom, mark);
      }
    });
  }

  /** False if the piece has no text at or after that place. Between two blocks, it goes to the start of the second. */
  insert(mark: Mark): boolean {
    const { start: at, annotation } = mark;
    const near: Atom[] = [];
    for (let index = this.#firstEndingAfter(at - 1); index < this.atoms.length && near.length < 2; index++) {
      const atom = this.atoms[index] as Atom;
      if (atom.kind === 'run' && atom.end > atom.start) near.push(atom);
    }
    const [first, second] = near;
    const followsItsMatch = annotation.at === undefined && annotation.before === undefined;
    const atom = second?.start === at && !followsItsMatch ? second : first;
    if (!atom) return false;
    const place = wholeCharacters(atom.text, at - atom.start, 0)[0];
    atom.spans.push({ mark, from: place, to: place });
    return true;
  }

  #firstEndingAfter(offset: number): number {
    return firstIndexWhere(this.atoms, ({ end }) => end > offset);
  }
}

export function cover(atom: Atom, mark: Mark, start = 0, end = atom.text.length): void {
  const [from, to] = wholeCharacters(atom.text, start, end);
  if (to > from || atom.text === '') atom.spans.push({ mark, from, to });
}

/** Within the text, and not between the halves of a surrogate pair. */
function wholeCharacters(text: string, from: number, to: number): [number, number] {
  const within = (index: number) => Math.max(0, Math.min(text.length, index));
  const isInPair = (index: number) => Number((text.codePointAt(index - 1) ?? 0) > 0xffff);
  return [within(from - isInPair(from)), within(to + isInPair(to))];
}
