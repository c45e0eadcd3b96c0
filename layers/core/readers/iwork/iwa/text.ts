// A text storage: one string, and for each kind of attribute a table of where its values begin.
import type { Message } from '../../../bytes/protobuf.js';
import { restyled, styledRun } from '../../../model/building.js';
import type { Block } from '../../../model/document.js';
import type { RevisionMode } from '../../../model/options.js';
import { changed, UNCHANGED } from '../../flow/changes.js';
import { Flow } from '../../flow/flow.js';
import type { ListPlace } from '../../flow/lists.js';
import { formatOfStyleName } from '../../flow/paragraphs.js';
import type { SideText } from '../../flow/side-text.js';
import { idsIn, type Objects } from './objects.js';

// biome-ignore format: a table
export const STORAGE = {
  kind: 1, text: 3, paragraphStyles: 5, levels: 6, listStyles: 7, characterStyles: 8, attachments: 9, fields: 11, notes: 16,
  insertions: 21, deletions: 22,
};
const STYLE = {
  base: 1,
  name: 1,
  parent: 3,
  properties: 11,
  labelKind: 11,
  bold: 1,
  italic: 2,
  underline: 11,
  strike: 12,
};
const LABEL = { none: 0, number: 3 };
const LINK = { type: 2032, address: 2 };
const NOTE_TEXT = 2;
/** Paragraphs also end at the breaks of sections, columns and pages. */
const PARAGRAPH_END = /[\n\r\x04\x05\f\u2029]/g;

export interface TextContext {
  objects: Objects;
  side: SideText;
  mode: RevisionMode;
  blocksOf(id: number): Block[];
}

class Attribute {
  readonly entries: Message[];
  #next = 0;

  constructor(storage: Message, field: number) {
    this.entries = storage.at(field).messages(1);
  }

  /** The entry in force at `index`, which must not be less than the one asked for before. */
  at(index: number): Message | undefined {
    while ((this.entries[this.#next]?.number(1) ?? Number.POSITIVE_INFINITY) <= index) this.#next++;
    return this.entries[this.#next - 1];
  }

  objectAt(index: number): number | undefined {
    const entry = this.at(index);
    return entry && idsIn(entry, 2)[0];
  }

  /** For what stands at one character. */
  objectBeginningAt(index: number): number | undefined {
    return this.at(index)?.number(1) === index ? this.objectAt(index) : undefined;
  }
}

export function storageBlocks(storage: Message, { objects, side, mode, blocksOf }: TextContext): Block[] {
  const text = storage.text(STORAGE.text);
  const attribute = (field: number) => new Attribute(storage, field);
  const [looks, attachments, fields, notes] = [
    attribute(STORAGE.characterStyles),
    attribute(STORAGE.attachments),
    attribute(STORAGE.fields),
    attribute(STORAGE.notes),
  ];
  const [insertions, deletions] = [attribute(STORAGE.insertions), attribute(STORAGE.deletions)];
  const paragraphs = new Paragraphs(storage, objects);
  const starts = [looks, attachments, fields, notes, insertions, deletions].flatMap(({ entries }) =>
    entries.map((entry) => entry.number(1) ?? 0),
  );
  const breaks = [...text.matchAll(PARAGRAPH_END)].flatMap(({ index }) => [index, index + 1]);
  const cuts = [...new Set([0, ...starts, ...breaks, text.length])]
    .filter((cut) => cut <= text.length)
    .sort((a, b) => a - b);

  const flow = new Flow(mode);
  let paragraphStart = 0;
  for (const [index, start] of cuts.slice(0, -1).entries()) {
    const stretch = text.slice(start, cuts[index + 1]);
    const kind = deletions.objectAt(start) ? 'deletion' : insertions.objectAt(start) ? 'insertion' : undefined;
    const change = kind ? changed(UNCHANGED, { kind }) : UNCHANGED;
    const [attached, noteId, field] = [
      attachments.objectBeginningAt(start),
      notes.objectBeginningAt(start),
      fields.objectAt(start),
    ];
    if (attached) flow.float(blocksOf(attached), change);
    if (noteId && flow.keeps(change)) {
      const { note, mark } = side.addNote('footnote');
      flow.add(mark, change);
      note.blocks = idsIn(objects.get(noteId), NOTE_TEXT).flatMap(blocksOf);
    }
    if (stretch.search(PARAGRAPH_END) === 0) {
      paragraphs.end(paragraphStart, flow);
      paragraphStart = start + 1;
      continue;
    }
    const look = objects.get(looks.objectAt(start)).at(STYLE.properties);
    const isOn = (property: number) => Boolean(look.number(property));
    const style = restyled(
      {},
      {
        bold: isOn(STYLE.bold),
        italic: isOn(STYLE.italic),
        underline: isOn(STYLE.underline),
        strike: isOn(STYLE.strike),
      },
    );
    const link = field && objects.typeOf(field) === LINK.type ? objects.get(field).text(LINK.address) : undefined;
    flow.add(
      styledRun(stretch.replaceAll('\u2028', '\n').replace(/[\0-\x08\x0e-\x1f\ufffc]/g, ''), style, link),
      change,
    );
  }
  paragraphs.end(paragraphStart, flow);
  return flow.finish();
}

/** A paragraph with no style of its own has that of the one before it. */
class Paragraphs {
  readonly #styles: Attribute;
  readonly #lists: Attribute;
  readonly #levels: Attribute;
  #style: number | undefined;
  #counts: number[] = [];

  constructor(
    storage: Message,
    private readonly objects: Objects,
  ) {
    this.#styles = new Attribute(storage, STORAGE.paragraphStyles);
    this.#lists = new Attribute(storage, STORAGE.listStyles);
    this.#levels = new Attribute(storage, STORAGE.levels);
  }

  end(start: number, flow: Flow): void {
    this.#style = this.#styles.objectAt(start) ?? this.#style;
    const name = this.#inherited(this.#style, (style) => style.at(STYLE.base).text(STYLE.name) || undefined) ?? '';
    flow.endParagraph(formatOfStyleName(name.replace(/^Heading$/, 'Heading 1')), () =>
      flow.hasContent ? this.#place(start) : undefined,
    );
  }

  #place(start: number): ListPlace | undefined {
    const kind = this.#inherited(this.#lists.objectAt(start), (style) => style.number(STYLE.labelKind)) ?? LABEL.none;
    const level = Math.min(this.#levels.at(start)?.number(2) ?? 0, 8);
    this.#counts =
      kind === LABEL.none
        ? []
        : [
            ...this.#counts.slice(0, level),
            ...new Array(Math.max(0, level - this.#counts.length)).fill(0),
            (this.#counts[level] ?? 0) + 1,
          ];
    const ordered = kind === LABEL.number;
    return kind === LABEL.none
      ? undefined
      : { label: ordered ? `${this.#counts[level]}.` : '•', level, ordered, listId: '' };
  }

  #inherited<Value>(id: number | undefined, pick: (style: Message) => Value | undefined): Value | undefined {
    for (let style = this.objects.get(id), depth = 0; depth < 10; depth++) {
      const value = pick(style);
      if (value !== undefined || !style.has(STYLE.base)) return value;
      style = this.objects.follow(style.at(STYLE.base), STYLE.parent);
    }
    return undefined;
  }
}
