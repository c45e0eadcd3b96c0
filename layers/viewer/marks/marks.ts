// The highlights, notes, stamps and redactions of one document.
import type { Emitter, HighlightEvents } from '../events.js';
import { cornersOf, sameRange, type ViewRange } from '../ranges.js';
import type { Contents } from '../source/contents.js';
import type { Mark, MarkData, MarkFilter } from './mark.js';

export class Marks {
  /** The one nearest to the last selection. */
  current: Mark | undefined;
  active: Mark | undefined;
  /** The reader has made changes that nobody has serialized. */
  hasUnsaved = false;
  /** Counts the changes. */
  revision = 0;
  readonly #byId = new Map<number, Mark>();
  #ordered: Mark[] | undefined;
  #lastId = 0;

  constructor(
    private readonly contents: Contents,
    private readonly events: Emitter<HighlightEvents>,
    private readonly onChange: () => void,
  ) {}

  /** In the order in which they were made. */
  get all(): Mark[] {
    return [...this.#byId.values()];
  }

  /** In that of the document. */
  get ordered(): Mark[] {
    this.#ordered ??= this.all
      .map((mark) => ({ mark, place: this.#placeOf(mark.range) }))
      .sort((a, b) => compared(a.place, b.place))
      .map(({ mark }) => mark);
    return this.#ordered;
  }

  /** With no id, the current one. */
  get(id: number | undefined): Mark | undefined {
    return id === undefined ? this.current : this.#byId.get(Number(id));
  }

  /** With nothing to choose by, all. */
  chosen(by: number | number[] | MarkFilter | undefined): Mark[] {
    if (typeof by === 'function') return this.all.filter(({ id, properties }) => by(id, properties));
    return by === undefined ? this.all : [by].flat().flatMap((id) => this.get(id) ?? []);
  }

  newId(): number {
    return ++this.#lastId;
  }

  add(data: MarkData, id = this.newId()): Mark {
    const mark = { ...data, id };
    this.#byId.set(id, mark);
    this.#changed();
    this.events.emit('add', { highlightid: id });
    return mark;
  }

  remove(mark: Mark): void {
    if (!this.#byId.has(mark.id)) return;
    this.events.emit('remove', { highlightid: mark.id });
    this.#byId.delete(mark.id);
    if (this.active === mark) this.active = undefined;
    if (this.current === mark) this.current = undefined;
    this.#changed();
  }

  change(mark: Mark, changes: Partial<MarkData>): void {
    const { range, comment } = mark;
    Object.assign(mark, changes);
    this.#changed();
    if (!sameRange(range, mark.range)) this.events.emit('move', { highlightid: mark.id });
    if (comment !== mark.comment) this.events.emit('comment', { highlightid: mark.id });
  }

  activate(mark: Mark | undefined): void {
    const isNew = mark && mark !== this.active;
    this.active = mark;
    this.current = mark ?? this.current;
    this.onChange();
    if (isNew) this.events.emit('activate', { highlightid: mark.id, before: false, after: false });
  }

  /** Makes the one that is closest to the selection current. */
  follow(selection: ViewRange): void {
    const start = this.#placeOf(selection);
    const gapTo = ({ range }: Mark) => {
      const [from, to] = [this.#placeOf(range), this.#placeOf(range, 1)];
      return start.map((value, index) => Math.max(0, (from[index] ?? 0) - value, value - (to[index] ?? 0)));
    };
    const nearest = this.ordered.reduce<Mark | undefined>(
      (a, b) => (a && compared(gapTo(a), gapTo(b)) <= 0 ? a : b),
      undefined,
    );
    if (!nearest || nearest === this.current) return;
    this.current = nearest;
    const before = compared(this.#placeOf(selection, 1), this.#placeOf(nearest.range)) < 0;
    this.events.emit('activate', {
      highlightid: nearest.id,
      before,
      after: compared(start, this.#placeOf(nearest.range, 1)) > 0,
    });
  }

  /** Those after it, or before it, the nearest first. With none, all. */
  beyond(mark: Mark | undefined, direction: 1 | -1): Mark[] {
    const marks = direction > 0 ? this.ordered : this.ordered.toReversed();
    return marks.slice(mark ? marks.indexOf(mark) + 1 : 0);
  }

  #changed(): void {
    this.#ordered = undefined;
    this.revision++;
    this.onChange();
  }

  /** Of its start, or of its end. On one page, areas come after the text, since the two have no common measure. */
  #placeOf(range: ViewRange, end: 0 | 1 = 0): number[] {
    if (range.type === 'text') return [this.contents.pageOf(range), 0, end ? range.accend : range.acc, 0];
    const { x, y } = cornersOf(range)[end];
    return [range.page, 1, y, x];
  }
}

function compared(a: number[], b: number[]): number {
  return a.map((value, index) => value - (b[index] ?? 0)).find(Boolean) ?? 0;
}
