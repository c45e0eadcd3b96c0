// What the reader does with marks, by whichever means.
import { clamp, type Point } from '../geometry.js';
import { cornersOf, isEmpty, textRange, type ViewRange, withCorners } from '../ranges.js';
import type { Session } from '../session.js';
import {
  type AutoOptions,
  type AutoType,
  type Mark,
  type MarkKind,
  may,
  PERMISSIONS,
  picked,
  stampOf,
} from './mark.js';

const KINDS: Record<string, MarkKind> = {
  selection: 'highlight',
  note: 'note',
  redaction: 'redaction',
  stamp: 'stamp',
};

export class Tools {
  constructor(private readonly session: Session) {}

  /** After a selection that the reader has made. */
  useAutomatic(range = this.session.selection.range): boolean {
    const { core } = this.session;
    const { type, options } = core.automatic;
    if (!range || !this.use(type, options, range)) return false;
    if (!options.sticky) core.setAutomatic(false);
    return true;
  }

  /** False if the tool cannot mark that range. */
  use(type: AutoType, options: AutoOptions, range: ViewRange): boolean {
    const { marks, selection, comments } = this.session;
    const { style, comment, label, properties, stamp } = options;
    const kind = KINDS[type || ''];
    const takesPoints = range.type === 'rect' && (kind === 'note' || kind === 'stamp');
    if (!kind || (isEmpty(range) && !takesPoints) || (kind === 'stamp' && (!stamp || range.type === 'text')))
      return false;
    selection.set(undefined);
    marks.hasUnsaved = true;
    const mark = marks.add({
      kind,
      range,
      style: kind === 'highlight' || kind === 'note' ? style : undefined,
      comment: typeof comment === 'string' ? comment : undefined,
      label,
      properties: properties && { ...properties },
      stamp: kind === 'stamp' && stamp ? stampOf(stamp) : undefined,
      permissions: picked(options, PERMISSIONS),
    });
    if (comment === true) comments.open(mark, 'new');
    return true;
  }

  activate(mark: Mark | undefined): void {
    const { marks, selection, comments } = this.session;
    if (comments.mark !== mark) comments.leave();
    marks.activate(mark);
    if (mark) selection.set(mark.range, mark);
    else if (selection.isMark) selection.set(undefined);
  }

  async show(mark: Mark): Promise<void> {
    this.activate(mark);
    await this.session.reveal(mark.range);
  }

  remove(mark: Mark): void {
    const { marks, selection } = this.session;
    if (!may(mark, 'enableUserDelete')) return;
    if (selection.isMark) selection.set(undefined);
    marks.hasUnsaved = true;
    marks.remove(mark);
  }

  place(mark: Mark, range: ViewRange): void {
    const { marks, selection } = this.session;
    marks.hasUnsaved = true;
    marks.change(mark, { range });
    if (mark === marks.active) selection.set(range, mark);
  }

  /** It stays on its page. A text cannot be moved. */
  moved({ range }: Mark, by: Point): ViewRange {
    if (range.type === 'text') return range;
    const [from, to] = cornersOf(range);
    const { kind, width = 0, height = 0 } = this.session.contents.pages[range.page] ?? {};
    const most =
      kind === 'drawn' ? { x: width, y: height } : { x: Number.POSITIVE_INFINITY, y: Number.POSITIVE_INFINITY };
    const [x, y] = [clamp(by.x, -from.x, most.x - to.x), clamp(by.y, -from.y, most.y - to.y)];
    return withCorners(range, { x: from.x + x, y: from.y + y }, { x: to.x + x, y: to.y + y });
  }

  /** With its end moved, but not past its start. */
  stretched({ range }: Mark, by: Point): ViewRange {
    if (range.type === 'text')
      return textRange(
        range.acc,
        clamp(range.accend + Math.sign(by.x), range.acc + 1, this.session.contents.parts.length),
      );
    const [from, to] = cornersOf(range);
    const least = range.type === 'rect' ? 1 : 0;
    return withCorners(range, from, {
      x: Math.max(from.x + least, to.x + by.x),
      y: Math.max(from.y + least, to.y + by.y),
    });
  }
}
