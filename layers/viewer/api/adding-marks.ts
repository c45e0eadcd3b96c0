// The members of `highlights` that add marks, and store them.
import type { Core } from '../core.js';
import {
  type AutoOptions,
  type AutoType,
  type MarkData,
  type MarkFilter,
  type Stamp,
  type StampOptions,
  stampOf,
} from '../marks/mark.js';
import { annotationOf, marksIn } from '../marks/serialization.js';
import { isEmpty } from '../ranges.js';
import { type MarkArguments, markArguments } from './arguments.js';

/** A list for a list of ranges, and nothing if there was nothing to mark. */
type Added = number | number[] | undefined;

export function addingMarksApi(core: Core) {
  const add = (data: Omit<MarkData, 'range'>, given: MarkArguments): Added => {
    const { session } = core;
    if (!session) return undefined;
    session.selection.read();
    const { isList, ranges, properties, text } = markArguments(given, session);
    const takesPoints = data.kind === 'note' || data.kind === 'stamp';
    const ids = ranges
      .filter((range) =>
        range.type === 'text' ? !isEmpty(range) && data.kind !== 'stamp' : takesPoints || !isEmpty(range),
      )
      .map(
        (range) =>
          session.marks.add({
            ...data,
            range,
            properties: isList && properties ? { ...properties } : properties,
            [data.kind === 'redaction' ? 'label' : 'comment']: text,
          }).id,
      );
    return isList ? ids : ids[0];
  };
  const annotations = (by: number | number[] | MarkFilter | undefined) => {
    const { session } = core;
    if (session) session.marks.hasUnsaved = false;
    return session?.marks.chosen(by).map((mark) => annotationOf(mark, session.contents)) ?? [];
  };

  return {
    /** `style, [range], [properties], [comment]`. With no range it marks the selection. */
    add: (style: string, ...more: MarkArguments): Added => add({ kind: 'highlight', style }, more),
    /** `style, [range], [properties], [comment]` */
    addNote: (style: string, ...more: MarkArguments): Added => add({ kind: 'note', style }, more),
    /** `[range], [properties], [label]`. It only covers the text, until the file is converted with it. */
    redact: (...given: MarkArguments): Added => add({ kind: 'redaction' }, given),
    defineStamp: (name: string, imageUrl: string, options: StampOptions = {}): void =>
      core.stamps.define(name, imageUrl, options),
    /** `stamp, [range], [properties], [comment]`. Nothing is added for a name that is not defined. */
    addStamp(given: string | Stamp, ...more: MarkArguments): Added {
      const stamp = stampOf(given);
      return core.stamps.has(stamp.name) ? add({ kind: 'stamp', stamp }, more) : undefined;
    },
    autoHighlight(type?: AutoType, options?: AutoOptions): AutoType {
      if (type !== undefined) core.setAutomatic(type, options);
      return core.automatic.type;
    },
    autoHighlightOptions(options?: AutoOptions): AutoOptions {
      if (options) core.setAutomatic(core.automatic.type, { ...core.automatic.options, ...options });
      return { ...core.automatic.options };
    },
    /** JSON: a list that the option `annotations` takes as it is. */
    serialize: (by?: number | number[] | MarkFilter): string => JSON.stringify(annotations(by)),
    getJSON: (id: number): string | undefined => annotations([id]).map((annotation) => JSON.stringify(annotation))[0],
    /** Throws, and adds none, if any is not a mark that was serialized. */
    apply(serialized: string | object, filter?: MarkFilter): void {
      const { marks } = core.session ?? {};
      for (const data of marksIn(serialized)) {
        const id = marks?.newId() ?? 0;
        if (!filter || filter(id, data.properties)) marks?.add(data, id);
      }
    },
  };
}
