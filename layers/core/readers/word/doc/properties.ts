// Lists of property modifiers, "sprms" ([MS-DOC] 2.2.5, 2.6).
import { rgbAt } from '../../../model/colors.js';
import { paletteColor, shadingColor } from '../conventions.js';

export const CHARACTER = {
  deleted: 0x0800,
  inserted: 0x0801,
  fieldVanish: 0x0802,
  location: 0x6a03,
  inserter: 0x4804,
  insertedAt: 0x6805,
  isData: 0x0806,
  symbol: 0x6a09,
  isObject: 0x080a,
  highlight: 0x2a0c,
  style: 0x4a30,
  bold: 0x0835,
  italic: 0x0836,
  strike: 0x0837,
  smallCapitals: 0x083a,
  capitals: 0x083b,
  hidden: 0x083c,
  underline: 0x2a3e,
  paletteColor: 0x2a42,
  size: 0x4a43,
  script: 0x2a48,
  font: 0x4a4f,
  doubleStrike: 0x2a53,
  isSpecial: 0x0855,
  deleter: 0x4863,
  deletedAt: 0x6864,
  olderShading: 0x4866,
  color: 0x6870,
  shading: 0xca71,
};

export const PARAGRAPH = {
  style: 0x4600,
  olderAlign: 0x2403,
  listLevel: 0x260a,
  list: 0x460b,
  olderIndent: 0x840f,
  olderFirstLine: 0x8411,
  tabs: 0xc615,
  inTable: 0x2416,
  endsRow: 0x2417,
  dropCap: 0x442c,
  olderShading: 0x442d,
  outlineLevel: 0x2640,
  rightToLeft: 0x2441,
  huge: 0x6646,
  depth: 0x6649,
  endsInnerCell: 0x244b,
  endsInnerRow: 0x244c,
  shading: 0xc64d,
  indent: 0x845e,
  firstLine: 0x8460,
  align: 0x2461,
  tableProperties: 0x646b,
};

export const TABLE_DEFINITION = 0xd608;

export type Modifier = [code: number, operand: Buffer];

/** By the top three bits of the code. The missing one gives its own length. */
const OPERAND_BYTES = [1, 1, 2, 4, 2, 2, undefined, 3];

/** `data` is the stream that holds lists too long for their place. */
export function modifiersOf(bytes: Buffer, data?: Buffer): Modifier[] {
  const modifiers: Modifier[] = [];
  for (let offset = 0; offset + 3 <= bytes.length; ) {
    const code = bytes.readUInt16LE(offset);
    offset += 2;
    let length = OPERAND_BYTES[code >> 13];
    if (code === TABLE_DEFINITION && offset + 2 <= bytes.length) {
      length = Math.max(0, bytes.readUInt16LE(offset) - 1);
      offset += 2;
    }
    length ??= bytes.readUInt8(offset++);
    if (code === PARAGRAPH.tabs && length === 255) {
      const removed = 1 + 4 * (bytes[offset] ?? 0);
      length = removed + 1 + 3 * (bytes[offset + removed] ?? 0);
    }
    const operand = bytes.subarray(offset, offset + length);
    offset += length;
    if (offset > bytes.length) break;
    const at = data && (code === PARAGRAPH.huge || code === PARAGRAPH.tableProperties) ? operand.readUInt32LE() : -1;
    if (data && at >= 0 && at + 2 < data.length)
      modifiers.push(...modifiersOf(data.subarray(at + 2, at + 2 + data.readUInt16LE(at))));
    else modifiers.push([code, operand]);
  }
  return modifiers;
}

/** The last modifier of each kind. */
export class Properties {
  readonly #byCode: Map<number, Buffer>;

  constructor(readonly modifiers: Modifier[]) {
    this.#byCode = new Map(modifiers);
  }

  operand(code: number): Buffer | undefined {
    return this.#byCode.get(code);
  }

  /** Signed, but for a single byte. */
  number(code: number): number | undefined {
    const operand = this.#byCode.get(code);
    return operand && (operand.length === 1 ? operand[0] : operand.readIntLE(0, operand.length));
  }

  /** A switch that no style sets: its "opposite of the style" is on as well. */
  isOn(code: number): boolean {
    return ((this.number(code) ?? 0) & 1) === 1;
  }
}

/** A COLORREF, whose last byte says "automatic". */
export function colorAt(bytes: Buffer, offset: number): string | undefined {
  return bytes[offset + 3] === 0 ? rgbAt(bytes, offset) : undefined;
}

/** How much each of the first patterns covers. The others are hatchings. */
const PATTERN_SHARES = [0, 1, 0.05, 0.1, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9];

export const SHADING_BYTES = 10;

/** Of a shading in either of its forms. */
export function shadingOf(bytes: Buffer): string | undefined {
  if (bytes.length >= SHADING_BYTES)
    return shadingColor(colorAt(bytes, 0), PATTERN_SHARES[bytes.readUInt16LE(8)] ?? 0, colorAt(bytes, 4));
  const bits = bytes.length === 2 ? bytes.readUInt16LE() : 0;
  return shadingColor(paletteColor(bits & 0x1f), PATTERN_SHARES[bits >> 10] ?? 0, paletteColor((bits >> 5) & 0x1f));
}
