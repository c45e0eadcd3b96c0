import { lengthToRepeat, lengthToTake } from './cuts.js';
import type { Range, TableHeader, Unit } from './units.js';

export interface Packed extends Range {
  text: string;
  /** Said again before the rows, and no part of the range. */
  header: TableHeader | undefined;
}

/** Fills chunks with units, in the order of the text. It keeps only the text that is not yet packed. */
export class Packer {
  #text = '';
  #offset = 0;
  /** Those of the chunk that is being filled. The first few may be its overlap with the last. */
  #units: Unit[] = [];
  #repeated = 0;

  constructor(
    private readonly size: number,
    private readonly overlap: number,
    private readonly onChunk: (chunk: Packed) => void,
  ) {}

  get hasOnlyHeadings(): boolean {
    return this.#units.every(({ kind }) => kind === 'heading');
  }

  /** It has more than its overlap and what must stay with the next unit. */
  get #hasBody(): boolean {
    return this.#units.slice(this.#repeated).some(({ kind }) => kind !== 'heading' && kind !== 'header');
  }

  /** The text before `needed` is of no more use. */
  addText(text: string, needed = this.#offset + this.#text.length): void {
    const from = Math.min(needed, this.#units[0]?.start ?? needed);
    this.#text = this.#text.slice(from - this.#offset) + text;
    this.#offset = from;
  }

  /** With `mayGoOn`, the end of a text is given back unpacked, since the next piece may have the rest of its word. */
  add(given: Unit, mayGoOn = false): Unit | undefined {
    for (let unit = this.#trimmed(given); unit; ) {
      if (mayGoOn && unit.end - unit.start <= this.size) return { ...unit, end: given.end };
      if (unit.end <= this.#limit(unit)) return void this.#units.push(unit);
      const taken = this.#partToTake(unit);
      if (taken > 0) {
        this.#units.push({ ...unit, end: unit.start + taken });
        this.#end();
        unit = this.#trimmed({ ...unit, start: unit.start + taken, isRest: true });
      } else if (this.#units.length > this.#repeated && (this.#hasBody || !this.#isTooLongAlone(unit))) this.#end();
      else if (this.#repeated > 0) this.#shortenOverlap(unit.end - this.#limit(unit));
      else return void this.#units.push(unit);
    }
    return undefined;
  }

  /** Ends the chunk, so that nothing of it is in the next. */
  finish(): void {
    this.#end();
    [this.#units, this.#repeated] = [[], 0];
  }

  #slice(start: number, end: number): string {
    return this.#text.slice(start - this.#offset, end - this.#offset);
  }

  /** A row keeps the tabs before its first cell, which say what column that is. */
  #trimmed(unit: Unit): Unit | undefined {
    const text = this.#slice(unit.start, unit.end);
    if (!/\S/.test(text)) return undefined;
    const before = text.search(isRow(unit) ? /\t|\S/ : /\S/);
    return { ...unit, start: unit.start + before, end: unit.start + text.trimEnd().length };
  }

  /** One that takes more than a chunk would be said again for every row. */
  #headerBefore({ header }: Unit): TableHeader | undefined {
    return header?.text.trim() && header.text.length <= this.size ? header : undefined;
  }

  /** Where the chunk must end if `unit` is added. */
  #limit(unit: Unit, first = this.#units[0] ?? unit): number {
    return first.start + this.size - ((this.#headerBefore(first)?.text.length ?? -1) + 1);
  }

  #isTooLongAlone(unit: Unit): boolean {
    return isRow(unit) && unit.end > this.#limit(unit, unit);
  }

  /** 0 for a unit that had better start the next chunk whole. */
  #partToTake(unit: Unit): number {
    const room = this.#limit(unit) - unit.start;
    const length = unit.end - unit.start;
    if (isRow(unit) || room <= 0 || (this.#hasBody && (length <= this.size || room < this.size / 4))) return 0;
    if (!unit.isRest && length <= this.size && this.#repeated > 0) return 0;
    const text = this.#slice(unit.start, unit.start + room + 1);
    return lengthToTake(text, room, this.#units.length === 0 || (!this.#hasBody && room >= this.size / 2));
  }

  #shortenOverlap(excess: number): void {
    const first = this.#units.shift() as Unit;
    const rest = this.#endOf(first, first.end - first.start - excess);
    if (rest) this.#units.unshift(rest);
    else this.#repeated--;
  }

  /** The end of a text, as much as fits but never all. Nothing of a row. */
  #endOf(unit: Unit, room: number): Unit | undefined {
    const length = isRow(unit) || room <= 0 ? 0 : lengthToRepeat(this.#slice(unit.start, unit.end), room);
    return length < unit.end - unit.start ? this.#trimmed({ ...unit, start: unit.end - length }) : undefined;
  }

  #end(): void {
    const [first, last] = [this.#units[0], this.#units.at(-1)];
    if (!first || !last || this.#units.length === this.#repeated) return;
    const text = this.#slice(first.start, last.end);
    this.onChunk({
      start: first.start,
      end: first.start + text.trimEnd().length,
      text: text.trimEnd(),
      header: this.#headerBefore(first),
    });
    this.#units = this.#overlapOf(this.#units, last.end);
    this.#repeated = this.#units.length;
  }

  /** Never all of the chunk, so that each starts after the one before. */
  #overlapOf(units: Unit[], end: number): Unit[] {
    const kept: Unit[] = [];
    for (const unit of units.toReversed()) {
      const room = this.overlap - (end - unit.end);
      if (room <= 0 || unit.kind === 'header') break;
      if (unit.end - unit.start <= room && unit !== units[0]) {
        kept.unshift(unit);
        continue;
      }
      const part = this.#endOf(unit, room);
      if (part) kept.unshift(part);
      break;
    }
    return kept;
  }
}

function isRow({ kind }: Unit): boolean {
  return kind === 'row' || kind === 'header';
}
