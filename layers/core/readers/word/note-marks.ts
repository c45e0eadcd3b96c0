import { roman } from '../../model/numerals.js';

export type NoteKind = 'footnote' | 'endnote';

export interface NoteMark {
  kind: NoteKind;
  /** The note's id in its part. */
  storedId: string;
  id: string;
  label: string;
}

/** Numbers notes in the order in which the text refers to them, as Word does by default. */
export class NoteMarks {
  readonly all: NoteMark[] = [];
  readonly #counts = { footnote: 0, endnote: 0 };

  /** A note with a mark of its own, such as an asterisk, takes no number. */
  add(kind: NoteKind, storedId: string, customLabel?: string): NoteMark {
    const number = customLabel === undefined ? ++this.#counts[kind] : 0;
    const label = customLabel ?? (kind === 'endnote' ? roman(number) : String(number));
    const mark = { kind, storedId, id: customLabel === undefined ? label : `mark-${this.all.length + 1}`, label };
    this.all.push(mark);
    return mark;
  }
}
