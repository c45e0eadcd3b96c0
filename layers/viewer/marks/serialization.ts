// A mark is stored as the annotation that burns it in. What only the viewer needs is in its field `viewer`.
import { POINTS_IN_A_PIXEL } from '../../core/model/units.js';
import { checkedRange, cornersOf, type ViewRange } from '../ranges.js';
import { addressOf } from '../source/cells.js';
import type { Contents } from '../source/contents.js';
import { colorsOf, hexOf } from './colors.js';
import { type MarkData, type MarkKind, PERMISSIONS, picked, stampOf } from './mark.js';

const KINDS: MarkKind[] = ['highlight', 'note', 'redaction', 'stamp'];
/** An annotation's box has a size, so one at a point gets that of a note's icon. */
const POINT_PIXELS = 20;

export function annotationOf(
  { kind, range, style, comment, label, properties, stamp, permissions, isHidden, isCollapsed }: MarkData,
  contents: Contents,
): object {
  const { color, background } =
    kind === 'highlight' || kind === 'note' ? colorsOf(style) : { color: '', background: '' };
  return {
    type: kind === 'redaction' ? 'redact' : 'highlight',
    ...placeOf(range, contents),
    member: contents.head.member,
    ...(color && { color: hexOf(color) }),
    ...(background && { background: hexOf(background) }),
    viewer: {
      version: 1,
      kind,
      range,
      style,
      comment,
      label,
      properties,
      stamp,
      permissions,
      isHidden,
      isCollapsed,
      obstacle: obstacleTo(kind, range, contents),
    },
  };
}

function placeOf(range: ViewRange, contents: Contents): object {
  if (range.type === 'text') {
    const start = contents.unannotated(range.acc);
    // By its last character, or it would take in the hidden text that follows.
    return {
      start,
      end: Math.max(start, Math.min(contents.unannotated(range.accend - 1) + 1, contents.unannotated(range.accend))),
    };
  }
  if (range.type === 'cell')
    return {
      cells: addressOf(range),
      sheet: contents.pages.slice(0, range.page + 1).filter(({ kind }) => kind === 'grid').length || 1,
    };
  const [from, to] = cornersOf(range);
  const points = (pixels: number) => Math.round(100 * pixels * POINTS_IN_A_PIXEL) / 100;
  const box = {
    x: points(from.x),
    y: points(from.y),
    width: points(to.x - from.x) || points(POINT_PIXELS),
    height: points(to.y - from.y) || points(POINT_PIXELS),
  };
  return { box, page: contents.pages[range.page]?.number ?? range.page + 1 };
}

function obstacleTo(kind: MarkKind, range: ViewRange, { head, pages }: Contents): string | undefined {
  if (kind === 'stamp') return 'stamp';
  if (range.type === 'text') return head.hasLostOffsets && 'offsets';
  return range.type === 'rect' && !pages[range.page]?.isFixed ? 'area' : undefined;
}

/** Throws if any is not a mark, so that none is lost unnoticed. */
export function marksIn(serialized: unknown): MarkData[] {
  let list = serialized;
  try {
    if (typeof serialized === 'string') list = JSON.parse(serialized.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new Error(`The marks are not JSON: ${(error as Error).message}`);
  }
  return [list].flat().map((annotation, index) => {
    const stored = (annotation as { viewer?: Partial<MarkData> & { version?: number } } | null)?.viewer;
    if (stored?.version !== 1)
      throw new Error(
        `Mark ${index + 1} was ${stored?.version ? 'saved by a later viewer' : 'not saved by the viewer'}.`,
      );
    const { kind, style, comment, label, properties, stamp, permissions, isHidden, isCollapsed } = stored;
    const range = checkedRange(stored.range);
    if (!range || !kind || !KINDS.includes(kind))
      throw new Error(`Mark ${index + 1} is damaged: it has no ${range ? 'kind' : 'range'}.`);
    const text = (value: unknown) => (typeof value === 'string' ? value : undefined);
    return {
      kind,
      range,
      style: text(style),
      comment: text(comment),
      label: text(label),
      properties,
      stamp: stamp ? stampOf(stamp) : undefined,
      permissions: permissions && picked(permissions, PERMISSIONS),
      isHidden,
      isCollapsed,
    };
  });
}
