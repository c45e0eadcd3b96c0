import { decodeCodePage, WESTERN } from '../../../bytes/code-pages.js';
import { decode } from '../../../bytes/encodings.js';
import { rgb } from '../../../model/colors.js';
import type { Style } from '../../../model/document.js';
import type { Warnings } from '../../../model/warnings.js';
import { type BinaryFont, BOLD_WEIGHT, fontStyle } from '../binary-font.js';
import { ALIGNMENTS, type CellLook, PLAIN, type RichText, withFonts } from '../cells.js';
import { fillColor, USUAL_PALETTE } from '../colors.js';
import { builtInFormat } from '../number-format.js';
import { SharedStrings } from '../shared-strings.js';
import { type BiffRecord, type Dialect, Fields, RECORD } from './records.js';

interface StoredLook {
  font: number;
  format: number;
  align: number;
  fill?: number | undefined;
}

const FIRST_OWN_COLOR = 8;
const SOLID = 1;
/** Excel has no font of this number. */
const MISSING_FONT = 4;
const OLD_FONT_FLAG = { bold: 0x1, underline: 0x4 };
const MACRO_MODULE = 6;

/** What the sheets of a workbook share. Before Excel 5 each sheet has its own, among its cells. */
export class Book implements Dialect {
  readonly sheets: { name: string; hidden: boolean; offset: number }[] = [];
  readonly strings: SharedStrings;
  readonly drawingGroup: Buffer[] = [];
  uses1904 = false;
  codePage = WESTERN;
  readonly #fonts: (Omit<BinaryFont, 'color'> & { color: number })[] = [];
  readonly #formats = new Map<number, string>();
  readonly #stored: StoredLook[] = [];
  readonly #palette = [...USUAL_PALETTE];
  readonly #looks = new Map<number, CellLook>();

  constructor(
    readonly version: number,
    readonly warnings: Warnings,
    private readonly chosenEncoding: string | undefined,
  ) {
    this.strings = new SharedStrings(warnings);
  }

  decode(bytes: Buffer): string {
    // Programs that write the old versions may still name Unicode's code page.
    return this.chosenEncoding
      ? decode(bytes, this.chosenEncoding)
      : decodeCodePage(bytes, this.codePage === 1200 ? WESTERN : this.codePage);
  }

  /** Takes a record, if it is about the whole workbook. */
  read({ type, segments }: BiffRecord): void {
    const fields = () => new Fields(segments, this);
    if (type === RECORD.codePage) this.codePage = fields().u16();
    else if (type === RECORD.dateSystem) this.uses1904 = fields().u16() !== 0;
    else if (type === RECORD.drawingGroup) this.drawingGroup.push(Buffer.concat(segments));
    else if (type === RECORD.sheet) this.#readSheet(fields());
    else if (type === RECORD.palette) this.#readPalette(fields());
    else if (type === RECORD.sharedStrings)
      this.warnings.sparing("Some of the workbook's texts", () => this.#readStrings(fields()));
    else if (RECORD.font.includes(type)) this.#readFont(fields());
    else if (RECORD.format.includes(type)) this.#readFormat(fields(), type);
    else if (RECORD.look.includes(type)) this.#stored.push(storedLook(fields(), this.version));
  }

  look(index: number): CellLook {
    let look = this.#looks.get(index);
    const stored = this.#stored[index];
    if (!look && stored) {
      look = this.lookOf(stored);
      this.#looks.set(index, look);
    }
    return look ?? PLAIN;
  }

  lookOf({ font, format, align, fill }: StoredLook): CellLook {
    return {
      format: this.#formats.get(format) ?? builtInFormat(format),
      style: this.#font(font),
      align: ALIGNMENTS[align & 7],
      background: fillColor(this.#palette[fill ?? -1]),
    };
  }

  styledText(fields: Fields, length: number): string | RichText {
    const { text, fonts } = fields.richText(length);
    return withFonts(
      text,
      fonts.map(([start, font]) => [start, this.#font(font)]),
    );
  }

  #font(index: number): Style | undefined {
    const font = this.#fonts[index > MISSING_FONT ? index - 1 : index];
    return font && fontStyle({ ...font, color: this.#palette[font.color] });
  }

  #readSheet(fields: Fields): void {
    if (this.version < 5) return;
    const [offset, hidden, kind] = [fields.u32(), (fields.u8() & 3) !== 0, fields.u8()];
    if (kind !== MACRO_MODULE) this.sheets.push({ offset, hidden, name: fields.text(fields.u8()) });
  }

  #readPalette(fields: Fields): void {
    const count = Math.min(fields.u16(), USUAL_PALETTE.length - FIRST_OWN_COLOR);
    this.#palette.splice(FIRST_OWN_COLOR, count, ...fields.repeat(count, () => rgb(...fields.bytes(4).subarray(0, 3))));
  }

  /** The stated count is not always right, so it is read to its end. */
  #readStrings(fields: Fields): void {
    for (fields.skip(8); fields.left > 2; ) this.strings.add(this.styledText(fields, fields.u16()));
  }

  #readFont(fields: Fields): void {
    const [twips, flags, color] = [fields.u16(), fields.u16(), this.version > 2 ? fields.u16() : -1];
    const look =
      this.version >= 5
        ? { weight: fields.u16(), script: fields.u16(), underline: fields.bytes(4).readUInt8() }
        : {
            weight: flags & OLD_FONT_FLAG.bold ? BOLD_WEIGHT : 0,
            script: 0,
            underline: flags & OLD_FONT_FLAG.underline,
          };
    this.#fonts.push({ twips, flags, color, ...look, name: fields.text(fields.u8()) });
  }

  /** Before Excel 5 a format's number is its place. */
  #readFormat(fields: Fields, type: number): void {
    const stated = type > 0xff ? fields.u16() : 0;
    this.#formats.set(
      this.version >= 5 ? stated : this.#formats.size,
      fields.text(this.version === 8 ? fields.u16() : fields.u8()),
    );
  }
}

function storedLook(fields: Fields, version: number): StoredLook {
  if (version < 5) return { font: fields.u8(), format: fields.u8(), align: fields.skip(2).u8() };
  const look = { font: fields.u16(), format: fields.u16(), align: fields.skip(2).u8() };
  const [pattern, color] =
    version === 8
      ? [fields.skip(10).u8() >> 2, fields.u8()]
      : [fields.buffer.readUInt8(10) & 0x3f, fields.skip(1).u8()];
  return { ...look, fill: pattern === SOLID ? color & 0x7f : undefined };
}
