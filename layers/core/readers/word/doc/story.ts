import { styledRun } from '../../../model/building.js';
import type { Block, Picture, Run, Style } from '../../../model/document.js';
import type { RevisionMode } from '../../../model/options.js';
import type { Warnings } from '../../../model/warnings.js';
import { type Change, changed, UNCHANGED } from '../../flow/changes.js';
import type { Flow } from '../../flow/flow.js';
import type { ListCounter } from '../../flow/lists.js';
import type { NoteKind, SideText } from '../../flow/side-text.js';
import { symbolCharacter } from '../../flow/symbols.js';
import { formulaRun } from '../../math/runs.js';
import { packedDate } from '../conventions.js';
import { Fields } from '../fields.js';
import { NestedTables } from '../nested-tables.js';
import { MARK, readableText } from './characters.js';
import type { Drawings } from './drawings.js';
import { type DocFile, firstEndingAfter, type Range } from './file.js';
import { formValue } from './form-fields.js';
import type { ObjectPool } from './objects.js';
import { CHARACTER, PARAGRAPH, type Properties } from './properties.js';
import { rowLayout } from './rows.js';
import type { DocStyles } from './styles.js';
import type { DocText } from './text.js';

/** What all the stories of a document share. */
export interface Doc {
  file: DocFile;
  text: DocText;
  styles: DocStyles;
  lists: ListCounter;
  drawings: Drawings;
  objects: ObjectPool;
  side: SideText;
  mode: RevisionMode;
  warnings: Warnings;
  reviewers: string[];
  /** Each ends just after the position that it is at. */
  bookmarks: { end: number; name: string | undefined }[];
  /** By the position of each one's mark. */
  notes: Map<number, { kind: NoteKind; isNumbered: boolean; text: Range }>;
  /** The same character is a page break elsewhere. */
  sectionEnds: Set<number>;
}

/** What a stretch of characters has in common. */
interface Scope {
  flow: Flow;
  properties: Properties;
  style: Style;
  change: Change;
}

const ENDS_PARAGRAPH = /[\r\x07\x0c]/g;
const LIST_OF_WORD_6 = 2047;
const MARKS = /[\x01\x08\x13-\x15]/;

/** One flow of text: the body, a note, a header, a text box. */
export class Story {
  readonly tables: NestedTables;
  readonly #fields = new Fields();
  /** Of the object whose picture is the result of the open field. */
  #objectId: number | undefined;

  constructor(
    private readonly doc: Doc,
    private readonly range: Range,
  ) {
    this.tables = new NestedTables(doc.mode);
  }

  static blocksOf(doc: Doc, range: Range): Block[] {
    const story = new Story(doc, range);
    for (const _ of story.paragraphs());
    return story.tables.finish();
  }

  /** Reads one paragraph at each step. */
  *paragraphs(): Generator<void> {
    const { text, sectionEnds } = this.doc;
    const end = Math.min(this.range.end, text.characters.length);
    for (let start = this.range.start, from = start; start < end; ) {
      ENDS_PARAGRAPH.lastIndex = from;
      const mark = Math.min(ENDS_PARAGRAPH.exec(text.characters)?.index ?? end, end);
      from = mark + 1;
      if (mark < end && text.characters[mark] === MARK.page && !sectionEnds.has(from)) continue;
      yield this.#paragraph(start, mark, Math.min(mark, end - 1));
      start = from;
    }
    this.tables.flowAt(0);
  }

  #paragraph(start: number, end: number, mark: number): void {
    const { text, styles, lists, bookmarks, warnings } = this.doc;
    const own = text.paragraphAt(mark);
    const endsCell = text.characters[mark] === MARK.cell;
    const depth = Math.max(own.number(PARAGRAPH.depth) ?? 0, Number(endsCell || own.isOn(PARAGRAPH.inTable)));
    const change = this.#changeOf(text.runAt(mark).properties);
    if ((endsCell && own.isOn(PARAGRAPH.endsRow)) || (depth > 1 && own.isOn(PARAGRAPH.endsInnerRow))) {
      this.tables.endRow(depth, rowLayout(own), change);
      return;
    }
    const flow = this.tables.flowAt(depth);
    const { format, text: base, list, listLevel } = styles.paragraph(own);
    for (const { name } of bookmarks.slice(firstEndingAfter(bookmarks, start), firstEndingAfter(bookmarks, mark + 1)))
      flow.anchor(name);
    for (let position = start; position < end; ) {
      const { properties, end: runEnd } = text.runAt(position);
      const scope = { flow, properties, style: styles.run(base, properties), change: this.#changeOf(properties) };
      const stop = Math.max(position + 1, Math.min(runEnd, end));
      this.#run(position, stop, scope);
      position = stop;
    }
    if (list === LIST_OF_WORD_6)
      warnings.add('structure-simplified', 'Lists that were made in Word 6 or 95 have no labels.');
    flow.endParagraph(format, () => (list ? lists.next(String(list), listLevel) : undefined), change);
    if (endsCell || (depth > 1 && own.isOn(PARAGRAPH.endsInnerCell))) this.tables.endCell(depth);
  }

  #changeOf(properties: Properties): Change {
    const tracked = (outer: Change, kind: 'insertion' | 'deletion', author: number | undefined, date = 0) =>
      changed(outer, { kind, author: this.doc.reviewers[author ?? 0], date: packedDate(date) });
    const [inserter, insertedAt] = [properties.number(CHARACTER.inserter), properties.number(CHARACTER.insertedAt)];
    const inserted = properties.isOn(CHARACTER.inserted)
      ? tracked(UNCHANGED, 'insertion', inserter, insertedAt)
      : UNCHANGED;
    if (!properties.isOn(CHARACTER.deleted)) return inserted;
    return tracked(
      inserted,
      'deletion',
      properties.number(CHARACTER.deleter) ?? inserter,
      properties.number(CHARACTER.deletedAt) ?? insertedAt,
    );
  }

  #run(start: number, end: number, scope: Scope): void {
    const { text, notes } = this.doc;
    const isSpecial = scope.properties.isOn(CHARACTER.isSpecial);
    const stored = text.characters.slice(start, end);
    if (!isSpecial && !MARKS.test(stored) && !notes.has(start)) {
      this.#addText(stored, scope);
      return;
    }
    for (let position = start; position < end; position++) this.#character(position, scope, isSpecial);
  }

  #character(position: number, scope: Scope, isSpecial: boolean): void {
    const { text, notes, styles, warnings } = this.doc;
    const { properties } = scope;
    const character = text.characters.charAt(position);
    const symbol = isSpecial ? properties.operand(CHARACTER.symbol) : undefined;
    const shown = symbol
      ? symbolCharacter(styles.fonts[symbol.readUInt16LE()] ?? '', symbol.readUInt16LE(2))
      : character;
    if (notes.has(position)) {
      this.#note(position, shown, scope);
    } else if (character === MARK.fieldStart) {
      // One that never ends would take all the rest for its instruction.
      const fieldEnd = text.characters.indexOf(MARK.fieldEnd, position);
      if (fieldEnd >= 0 && fieldEnd < this.range.end) this.#fields.begin();
    } else if (character === MARK.fieldResult) {
      this.#fields.separate();
      if (properties.isOn(CHARACTER.isObject)) this.#objectId = properties.number(CHARACTER.location);
    } else if (character === MARK.fieldEnd) {
      this.#objectId = undefined;
      this.#addText(this.#fields.end(), scope);
    } else if (character === MARK.picture || character === MARK.shape) {
      warnings.sparing('A picture or form field', () =>
        character === MARK.shape ? this.#shape(position, scope) : this.#picture(scope),
      );
    } else if (!isSpecial || !properties.isOn(CHARACTER.fieldVanish) || this.#fields.inInstruction) {
      this.#addText(shown, scope);
    }
  }

  #note(position: number, ownMark: string, { flow, change }: Scope): void {
    const { notes, side } = this.doc;
    const stored = notes.get(position);
    // Each is read once, even if a damaged file puts its mark inside itself.
    notes.delete(position);
    if (!stored || !flow.keeps(change)) return;
    const { note, mark } = side.addNote(stored.kind, stored.isNumbered ? undefined : readableText(ownMark));
    flow.add(mark, change);
    note.blocks = Story.blocksOf(this.doc, stored.text);
  }

  #picture(scope: Scope): void {
    const { file, drawings } = this.doc;
    const offset = scope.properties.number(CHARACTER.location);
    if (offset === undefined) return;
    if (scope.properties.isOn(CHARACTER.isData)) {
      if (!this.#fields.hidesText) scope.flow.add(styledRun(formValue(file.data, offset), scope.style), scope.change);
    } else if (scope.properties.isOn(CHARACTER.isObject)) {
      this.#addPictures([], offset, scope);
    } else {
      const content = drawings.inline(offset);
      if (typeof content === 'string') this.#addText(content, scope);
      else this.#addPictures(content ? [content] : [], this.#objectId, scope);
    }
  }

  #shape(position: number, scope: Scope): void {
    const { pictures, texts, objectId } = this.doc.drawings.floating(position);
    if (!scope.flow.keeps(scope.change)) return;
    this.#addPictures(pictures, objectId, scope);
    scope.flow.float(
      texts.flatMap((text) => ('type' in text ? text : Story.blocksOf(this.doc, text))),
      scope.change,
    );
  }

  #addPictures(pictures: Picture[], objectId: number | undefined, scope: Scope): void {
    const formula = objectId === undefined ? undefined : this.doc.objects.meet(objectId, pictures[0]);
    for (const run of formula ? [formulaRun(formula)] : pictures.map((picture) => ({ text: '', picture })))
      this.#add(run, scope);
  }

  #addText(stored: string, scope: Scope): void {
    if (!this.#fields.inInstruction) this.#add(styledRun(readableText(stored), scope.style), scope);
    else if (scope.flow.keeps(scope.change)) this.#fields.addInstruction(stored);
  }

  #add(run: Run, { flow, change }: Scope): void {
    const { inInstruction, link } = this.#fields;
    if (!inInstruction) flow.add(link ? { ...run, link } : run, change);
  }
}
