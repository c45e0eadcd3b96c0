import { paragraphsOf } from '../../../model/building.js';
import { addressOf } from '../../../model/cell-addresses.js';
import type { Block, Comment, Picture } from '../../../model/document.js';
import type { PictureStore } from '../../office/art/pictures.js';
import { ART, recordsIn } from '../../office/art/records.js';
import { PROPERTY, shapesOf, withMembers } from '../../office/art/shapes.js';
import { cellComment } from '../notes.js';
import type { Book } from './book.js';
import { type BiffRecord, Fields, RECORD } from './records.js';

interface SheetObject {
  id?: number;
  isNote: boolean;
  text?: string;
  /** The name of the storage that holds an embedded document. */
  storage?: string | undefined;
}

const OBJECT_KIND = { textBox: 6, button: 7, note: 0x19 };
const EMBEDDING = 0x09;
const CONTINUED_NOTE = 0xffff;
const OLDER_OBJECT = { kind: 4, macroLength: 26, nameLength: 30 };
const TEXT_BOX_OF_EXCEL_5 = { textLength: 44, name: 70 };
const TEXT_BOX_OF_EXCEL_3 = { textLength: 40, name: 62 };

/** Gathers what floats over a sheet's cells: pictures, text boxes and notes. */
export class SheetObjects {
  readonly #drawing: Buffer[] = [];
  readonly #objects: SheetObject[] = [];
  readonly #notes: { cell: string; author?: string; objectId?: number; text: string }[] = [];

  constructor(private readonly book: Book) {}

  read({ type, segments }: BiffRecord): void {
    const fields = new Fields(segments.slice(0, 1), this.book);
    // Once a drawing is long, its next parts come as continuations of whichever record is before them.
    if (type === RECORD.drawing) {
      this.#drawing.push(...segments);
    } else if (type === RECORD.object) {
      this.#objects.push(
        this.book.version === 8 ? readObject(fields) : this.#readOlderObject(new Fields(segments, this.book)),
      );
      this.#drawing.push(...segments.slice(1));
    } else if (type === RECORD.objectText) {
      this.#readText(fields, segments.slice(1));
    } else if (type === RECORD.note) {
      this.#readNote(fields);
    }
  }

  /** `previews` is told which picture stands for each embedded document. */
  blocks(pictures: PictureStore, previews: Map<string, Picture>): Block[] {
    const [drawing] = recordsIn(Buffer.concat(this.#drawing), ART.drawing);
    const shapes = shapesOf(drawing)
      .flatMap(withMembers)
      .filter((shape) => shape.part(ART.clientData));
    return this.#objects.flatMap(({ isNote, text, storage }, index): Block[] => {
      const shape = shapes[index];
      const picture = shape && pictures.pictureOf(shape);
      if (picture && storage) previews.set(storage, picture);
      const lines = [shape?.text(PROPERTY.wordArt), isNote ? '' : text].flatMap(paragraphsOf);
      return picture ? [{ type: 'image', picture }, ...lines] : lines;
    });
  }

  comments(): Comment[] {
    const texts = new Map(this.#objects.map(({ id, text }) => [id, text]));
    return this.#notes.map(({ cell, author, objectId, text }) =>
      cellComment(cell, author, texts.get(objectId ?? -1) ?? text),
    );
  }

  #readText(fields: Fields, continuations: Buffer[]): void {
    const [length, formatBytes] = [fields.skip(10).u16(), fields.u16()];
    let text = '';
    while (text.length < length && continuations.length > 0) {
      text += new Fields(continuations.splice(0, 1), this.book).text(length - text.length);
    }
    for (let left = length > 0 ? formatBytes : 0; left > 0 && continuations.length > 0; )
      left -= continuations.shift()?.length ?? 0;
    this.#drawing.push(...continuations);
    const object = this.#objects.at(-1);
    if (object) object.text = text;
  }

  #readNote(fields: Fields): void {
    const row = fields.u16();
    const cell = addressOf(row, fields.u16());
    const last = this.#notes.at(-1);
    if (this.book.version === 8)
      this.#notes.push({ cell, objectId: fields.skip(2).u16(), author: fields.text(fields.u16()), text: '' });
    else if (row === CONTINUED_NOTE && last) last.text += fields.text(fields.u16());
    else this.#notes.push({ cell, text: fields.text(fields.u16()) });
  }

  /** Before Excel 97 the text is in the object's own record, after its name and its macro. */
  #readOlderObject(fields: Fields): SheetObject {
    const { buffer } = fields;
    const kind = buffer.readUInt16LE(OLDER_OBJECT.kind);
    if (kind !== OBJECT_KIND.textBox && kind !== OBJECT_KIND.button) return { isNote: false };
    const isExcel5 = this.book.version === 5;
    const place = isExcel5 ? TEXT_BOX_OF_EXCEL_5 : TEXT_BOX_OF_EXCEL_3;
    const padded = (bytes: number) => bytes + (bytes % 2);
    const nameBytes = isExcel5 && buffer.readUInt16LE(OLDER_OBJECT.nameLength) ? 1 + buffer.readUInt8(place.name) : 0;
    fields.skip(place.name + padded(nameBytes) + padded(buffer.readUInt16LE(OLDER_OBJECT.macroLength)));
    return { isNote: false, text: fields.text(buffer.readUInt16LE(place.textLength)) };
  }
}

function readObject(fields: Fields): SheetObject {
  const [kind, id] = [fields.skip(4).u16(), fields.u16()];
  const object: SheetObject = { id, isNote: kind === OBJECT_KIND.note };
  for (fields.offset = 0; fields.left >= 4; ) {
    const [type, size] = [fields.u16(), fields.u16()];
    const data = fields.buffer.subarray(fields.offset, fields.skip(size).offset);
    const idAt = data.length >= 2 ? 2 + data.readUInt16LE() : data.length;
    if (type === EMBEDDING && data.length >= idAt + 4)
      object.storage = `mbd${data.readUInt32LE(idAt).toString(16).padStart(8, '0')}`;
  }
  return object;
}
