import type { Core } from '../core.js';
import type { CommentMode } from '../marks/comment-box.js';
import {
  type Mark,
  type MarkData,
  type MarkFilter,
  type MarkKind,
  PERMISSIONS,
  type Permissions,
  type Properties,
  picked,
} from '../marks/mark.js';
import type { ViewRange } from '../ranges.js';
import type { Session } from '../session.js';
import { addingMarksApi } from './adding-marks.js';

/** Where an id may be left out, the current mark is meant. */
export function highlightsApi(core: Core) {
  const markOf = (id: number | undefined) => core.session?.marks.get(id);
  const withMark = (id: number | undefined, use: (mark: Mark, session: Session) => unknown): void => {
    const mark = markOf(id);
    if (mark && core.session) use(mark, core.session);
  };
  /** Null takes a value away, and undefined leaves it. */
  const field = <Name extends keyof MarkData>(
    name: Name,
    id: number | undefined,
    value: MarkData[Name] | null | undefined,
  ) => {
    if (value !== undefined) withMark(id, (mark, { marks }) => marks.change(mark, { [name]: value ?? undefined }));
    return markOf(id)?.[name];
  };
  const setHidden = (by: number | MarkFilter | undefined, isHidden: true | undefined) => {
    for (const mark of core.session?.marks.chosen(by) ?? []) core.session?.marks.change(mark, { isHidden });
  };
  const beyond = (id: number | undefined, direction: 1 | -1) => core.session?.marks.beyond(markOf(id), direction) ?? [];
  const moveOn = (direction: 1 | -1, filter: MarkFilter = () => true): void => {
    const next = beyond(undefined, direction).find(({ id, properties }) => filter(id, properties));
    if (next) core.session?.tools.show(next);
  };
  const [movetoNext, movetoPrev] = [
    (filter?: MarkFilter) => moveOn(1, filter),
    (filter?: MarkFilter) => moveOn(-1, filter),
  ];

  return {
    ...core.events.highlights.listening,
    ...addingMarksApi(core),
    remove: (id?: number): void => withMark(id, (mark, { marks }) => marks.remove(mark)),
    clear(filter?: MarkFilter): void {
      for (const mark of core.session?.marks.chosen(filter) ?? []) core.session?.marks.remove(mark);
    },
    setOptions(id: number, options: Permissions & { redactionColor?: string }): void {
      // Outside In's manual sends it here too.
      Object.assign(core.options, picked(options, ['redactionColor']));
      field('permissions', id, { ...markOf(id)?.permissions, ...picked(options, PERMISSIONS) });
    },
    style: (id: number, style?: string): string | undefined =>
      field('style', id, markOf(id)?.kind === 'redaction' ? undefined : style),
    comment: (id: number, text?: string | null): string | undefined => field('comment', id, text),
    label: (id?: number | string | null, text?: string | null): string | undefined =>
      typeof id === 'number' || id === undefined ? field('label', id, text) : field('label', undefined, id),
    properties: (id: number, properties?: Properties): Properties | undefined => field('properties', id, properties),
    property: (id: number, name: string, value?: unknown): unknown =>
      field('properties', id, value === undefined ? undefined : { ...markOf(id)?.properties, [name]: value })?.[name],
    type: (id?: number): MarkKind | undefined => markOf(id)?.kind,
    range: (id?: number): ViewRange | undefined => structuredClone(markOf(id)?.range),
    current: (): number | undefined => core.session?.marks.current?.id,
    active: (): number | undefined => core.session?.marks.active?.id,
    activate: (id?: number): void => withMark(id, (mark, { tools }) => tools.activate(mark)),
    deactivate: (): void => core.session?.tools.activate(undefined),
    moveto: (id?: number): void => withMark(id, (mark, { tools }) => tools.show(mark)),
    movetoNext,
    movetoPrev,
    /** The spelling of Outside In's own examples. */
    moveToNext: movetoNext,
    moveToPrev: movetoPrev,
    first: (): number | undefined => core.session?.marks.ordered[0]?.id,
    last: (): number | undefined => core.session?.marks.ordered.at(-1)?.id,
    next: (id?: number): number | undefined => (id === undefined || markOf(id) ? beyond(id, 1)[0]?.id : undefined),
    prev: (id?: number): number | undefined => (id === undefined || markOf(id) ? beyond(id, -1)[0]?.id : undefined),
    /** With nothing to choose by, all. */
    show: (by?: number | MarkFilter): void => setHidden(by, undefined),
    hide: (by?: number | MarkFilter): void => setHidden(by, true),
    isHidden: (id: number): boolean => Boolean(markOf(id)?.isHidden),
    showComment(id?: number | { mode?: CommentMode }, options?: { mode?: CommentMode }): void {
      const { mode = 'view' } = (typeof id === 'object' ? id : options) ?? {};
      withMark(typeof id === 'object' ? undefined : id, (mark, { marks, comments }) => {
        if (mark.kind === 'note') marks.change(mark, { isCollapsed: undefined });
        if (mode !== 'view' || (mark.comment && mark.kind !== 'note')) comments.open(mark, mode);
      });
    },
    hideComment: (id?: number): void =>
      withMark(id, (mark, { marks, comments }) => {
        if (mark.kind === 'note') marks.change(mark, { isCollapsed: true });
        if (comments.mark === mark) comments.leave();
      }),
  };
}
