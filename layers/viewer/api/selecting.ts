// The members of `document` for ranges and the selection.
import type { Core } from '../core.js';
import {
  type CellRange,
  cellRange,
  isEmpty,
  type RectRange,
  rectRange,
  type TextRange,
  textRange,
  type ViewRange,
} from '../ranges.js';
import type { SelectionMode } from '../selection.js';
import { cellRangesOf, textRangesOf } from '../source/cells.js';
import { placeArguments, type RangeLike, rangeFrom } from './arguments.js';

type Place = (string | number | undefined)[];

export function selectingApi(core: Core) {
  /** A caret is none, but a point is one. */
  const selected = (): ViewRange | undefined => {
    // The browser tells of a change only a moment later.
    core.session?.selection.read();
    const range = core.session?.selection.range;
    return range && !(range.type === 'text' && isEmpty(range)) ? { ...range } : undefined;
  };
  const selectedOf = <Type extends ViewRange['type']>(type: Type) => {
    const range = selected();
    return range?.type === type ? (range as ViewRange & { type: Type }) : undefined;
  };

  function textRangeFrom(acc: number, accend: number): TextRange;
  function textRangeFrom(dom: Range | Selection): TextRange | undefined;
  function textRangeFrom(cells: CellRange): TextRange[];
  function textRangeFrom(given: number | RangeLike, accend?: number): TextRange | TextRange[] | undefined {
    if (typeof given === 'number') return textRange(given, accend ?? given);
    const range = rangeFrom(given, core.session);
    if (range?.type === 'cell') return core.session ? textRangesOf(core.session.contents, range) : [];
    return range?.type === 'text' ? range : undefined;
  }

  function cellRangeFrom(text: TextRange): CellRange[];
  function cellRangeFrom(...sheetAndCorners: Place): CellRange | undefined;
  function cellRangeFrom(...given: [TextRange] | Place): CellRange | CellRange[] | undefined {
    const text = rangeFrom(given[0], core.session);
    if (text?.type === 'text') return core.session ? cellRangesOf(core.session.contents, text) : [];
    const place = placeArguments(given as Place, core.session);
    return place && cellRange(place.page, place.from, place.to);
  }

  return {
    textRange: textRangeFrom,
    /** `[sheet], c1, r1, [c2], [r2]`. Nothing if no sheet has that name. */
    cellRange: cellRangeFrom,
    /** `[page], x1, y1, [x2], [y2], [units]` */
    rectRange(...given: Place): RectRange | undefined {
      const place = placeArguments(given, core.session);
      return place && rectRange(place.page, place.from, place.to, given.at(-1) === 'tw' ? 'tw' : 'px');
    },
    /** False if the selection is as it was. */
    select(given: RangeLike | null | undefined, moveto = true): boolean {
      const { session } = core;
      const range = rangeFrom(given, session);
      if (!session || (given && !range)) return false;
      const hasChanged = session.selection.set(range);
      if (range && moveto) session.reveal(range);
      return hasChanged;
    },
    selection: selected,
    selectionType: (): SelectionMode => selected()?.type ?? 'none',
    textSelection(): TextRange | TextRange[] | undefined {
      const cells = selectedOf('cell');
      return cells ? textRangeFrom(cells) : selectedOf('text');
    },
    cellSelection: (): CellRange | undefined => selectedOf('cell'),
    rectSelection: (): RectRange | undefined => selectedOf('rect'),
    /** Empty while some of it is not loaded. */
    getSelectedText: (): string => (selected() && core.session?.selection.textAtHand()) ?? '',
    selectionMode(mode?: SelectionMode): SelectionMode {
      const { selection } = core.session ?? {};
      if (selection && mode) selection.mode = mode;
      return selection?.mode ?? 'none';
    },
    selectionStyle(style?: string | null): string | null {
      const { session } = core;
      if (session && style !== undefined) session.selection.style = style;
      session?.redrawn();
      return session?.selection.style ?? null;
    },
  };
}
