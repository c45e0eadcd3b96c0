// Finds phrases and entities in a document's text as it streams past.
import type { Entity } from '../enrich/entities/entity.js';
import { EntityScanner, type Search } from '../enrich/entities/scanner.js';
import type { Annotation } from '../model/annotation-options.js';
import type { Block, Run } from '../model/document.js';
import type { Limits } from '../model/options.js';
import type { Warnings } from '../model/warnings.js';
import { nearMatches } from './near-matches.js';
import { type Atom, cover, type Mark, type Piece } from './piece.js';
import { redactionFailed, type Seekers, type Seeking } from './seekers.js';

const TOO_SLOW = "An entity's pattern is too slow on this text. Write it without repeats inside repeats.";

/** White space that stands for the text of a running head or a note. */
const ASIDE = '\f';

const isAside = (block: Block) =>
  ['header', 'footer', 'note', 'comment'].includes(block.type) || ('role' in block && block.role === 'footnote');

export class Matching {
  readonly #seeking: Seeking;
  readonly #scanner: EntityScanner;
  /** Searches the text without running heads and notes, which may stand between the two halves of a phrase. */
  readonly #flow: EntityScanner;

  constructor(
    private readonly annotations: Annotation[],
    seekers: Seekers,
    limits: Limits,
    private readonly warnings: Warnings,
  ) {
    this.#seeking = seekers(() => true, limits);
    this.#scanner = new EntityScanner(this.#seeking.searches, []);
    this.#flow = new EntityScanner(seekers(isRedactedPhrase, limits).searches.map(aroundAsides), []);
  }

  /** No match that is still to come starts before this. */
  get settled(): number {
    return this.#seeking.searches.length > 0 ? this.#scanner.settled : Number.POSITIVE_INFINITY;
  }

  /** Gives the marks that are certain with this piece. Throws DocumentError if a redaction cannot be. */
  add(piece: Piece): Mark[] {
    if (this.#seeking.searches.length === 0) return [];
    this.#coverDeletions(piece);
    const found = this.#marksOf(this.#scanner.add(piece.section.text), this.#flow.add(flowOf(piece)));
    return [...found, ...this.#nearMarks(piece)];
  }

  finish(): Mark[] {
    const marks = this.#marksOf(this.#scanner.finish(), this.#flow.finish());
    if (this.#seeking.hasGivenUp()) this.warnings.add('annotation-not-applied', TOO_SLOW);
    return marks;
  }

  #marksOf(found: Entity[], inFlow: Entity[]): Mark[] {
    if (this.#seeking.hasGivenUp() && this.annotations.some(({ type, entity }) => type === 'redact' && entity))
      throw redactionFailed(TOO_SLOW);
    const parts = inFlow.flatMap((match) =>
      [...(match.text.includes(ASIDE) ? match.text.matchAll(/[^\f]+/g) : [])].map(({ index, 0: line }) => ({
        ...match,
        start: match.start + index,
        end: match.start + index + line.length,
      })),
    );
    return [...found, ...parts].map((match) => this.#markOf(match));
  }

  #markOf({ type, start, end }: Entity): Mark {
    const annotation = this.annotations[Number(type)] as Annotation;
    const at = annotation.before === undefined ? end : start;
    return annotation.type === 'insert' ? { annotation, start: at, end: at } : { annotation, start, end };
  }

  /** A PDF's invisible text is another program's OCR. */
  #nearMarks({ section, atoms }: Piece): Mark[] {
    const { number, ocrConfidence, text, offset } = section;
    const isDoubtful = () => text.includes('\ufffd') || atoms.some(({ node }) => (node as Run).style?.hidden);
    if (ocrConfidence === undefined && !(number && isDoubtful())) return [];
    return this.annotations.filter(isRedactedPhrase).flatMap((annotation) =>
      nearMatches(text, annotation.text ?? '').map(({ start, end }) => ({
        annotation,
        start: offset + start,
        end: offset + end,
      })),
    );
  }

  /** Tracked deletions are not in the text. They are searched as the text once was, and as it is shown. */
  #coverDeletions({ atoms }: Piece): void {
    const kindOf = ({ node }: Atom) => (node as Run).revision?.kind;
    if (!atoms.some((atom) => kindOf(atom) === 'deletion')) return;
    const runs = atoms.filter(({ kind }) => kind === 'run');
    for (const version of [runs, runs.filter((atom) => kindOf(atom) !== 'insertion')]) {
      let text = '';
      const starts = version.map((atom, index) => {
        text += (atom.block === version[index - 1]?.block ? '' : '\n') + atom.text;
        return text.length - atom.text.length;
      });
      const scanner = new EntityScanner(this.#seeking.searches, []);
      for (const match of [...scanner.add(text), ...scanner.finish()]) {
        const mark = this.#markOf(match);
        const touched = version.flatMap((atom, index) => {
          const start = starts[index] as number;
          return start < mark.end && start + atom.text.length > mark.start ? { atom, start } : [];
        });
        // What touches no change is found in the text.
        if (mark.start === mark.end || (version === runs && !touched.some(({ atom }) => kindOf(atom) === 'deletion')))
          continue;
        for (const { atom, start } of touched) cover(atom, mark, mark.start - start, mark.end - start);
      }
    }
  }
}

function isRedactedPhrase({ type, text }: Annotation): boolean {
  return type === 'redact' && text !== undefined;
}

/** Where there are none, the first search has found all. */
function aroundAsides({ type, lend }: Search): Search {
  return {
    type,
    lend: (length, use) => lend(length, (find) => use((text, from) => (text.includes(ASIDE) ? find(text, from) : []))),
  };
}

/** Of the same length as the text. */
function flowOf({ section: { text, offset, blocks } }: Piece): string {
  let [flow, done] = ['', 0];
  for (const { start = 0, end = 0 } of blocks.filter(isAside)) {
    flow += text.slice(done, start - offset) + ASIDE.repeat(end - start);
    done = end - offset;
  }
  return flow + text.slice(done);
}
