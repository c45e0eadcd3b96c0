// SAS data sets: pages, which hold rows, or the subheaders that describe the columns.

import { decode } from '../../bytes/encodings.js';
import type { Source } from '../../bytes/source.js';
import { cutShort } from '../../bytes/source-reader.js';
import type { Document } from '../../model/document.js';
import { damaged } from '../../model/errors.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { recordSections } from './record-table.js';
import { expandPatterns, expandRuns } from './sas-compression.js';
import { legend, shownNumber, type Variable } from './sas-values.js';
import { withoutPadding } from './stored-values.js';

const HEADER = {
  isWide: 32,
  isPadded: 35,
  isLittleEndian: 37,
  encoding: 70,
  name: 92,
  length: 196,
  pageLength: 200,
  yes: 0x33,
};
const PAGE = { kind: 0x0f00, rows: 0x0100, mixed: 0x0200, isIndex: 0x9000 };
const SUBHEADER = {
  sizes: 0xf7f7f7f7,
  texts: 0xfffffffd,
  names: 0xffffffff,
  attributes: 0xfffffffc,
  format: 0xfffffbfe,
};
const OTHER_SUBHEADERS = new Set([0xf6f6f6f6, 0xfffffc00, 0xfffffffe]);
const STORAGE = { truncated: 1, compressed: 4 };
// biome-ignore format: a table
const ENCODINGS: Record<number, string> = {
  20: 'utf-8', 30: 'iso-8859-2', 33: 'iso-8859-5', 40: 'iso-8859-15', 60: 'windows-1250', 61: 'windows-1251', 63: 'windows-1253',
  64: 'windows-1254', 65: 'windows-1255', 66: 'windows-1256', 67: 'windows-1257', 118: 'big5', 123: 'big5', 125: 'gbk', 126: 'gbk',
  134: 'euc-jp', 136: 'shift_jis', 138: 'shift_jis', 140: 'euc-kr', 141: 'euc-kr',
};

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const header = await source.read(0, 288);
  const encoding = settings.encoding ?? ENCODINGS[header.readUInt8(HEADER.encoding)] ?? 'windows-1252';
  const set = new DataSet(header, encoding);
  const records = set.records(source);
  // The columns are known once the first row is reached.
  const first = await records.next();
  const variables = set.variables();
  if (variables.length === 0) throw damaged('The data set describes no columns.');
  async function* rows(): AsyncGenerator<string[]> {
    for (let record = first; !record.done; record = await records.next())
      yield variables.map((variable) => set.shown(record.value, variable));
  }
  return {
    metadata: withoutBlanks({ title: set.text(header.subarray(HEADER.name, HEADER.name + 64)), encoding, custom: {} }),
    warnings,
    sections: recordSections(
      { above: legend(variables), columns: variables.map(({ name }) => name), rows: rows() },
      warnings,
    ),
  };
}

class DataSet {
  /** The size of most numbers. */
  readonly #word: number;
  readonly #isLittleEndian: boolean;
  readonly #subheaders = new Map<number, Buffer[]>();

  constructor(
    private readonly header: Buffer,
    private readonly encoding: string,
  ) {
    this.#word = header[HEADER.isWide] === HEADER.yes ? 8 : 4;
    this.#isLittleEndian = header[HEADER.isLittleEndian] === 1;
  }

  #number(bytes: Buffer, at: number, size = this.#word): number {
    const kept = Math.min(size, 6);
    return this.#isLittleEndian ? bytes.readUIntLE(at, kept) : bytes.readUIntBE(at + size - kept, kept);
  }

  text(bytes: Buffer): string {
    return withoutPadding(decode(bytes, this.encoding));
  }

  #all(signature: number): Buffer[] {
    return this.#subheaders.get(signature) ?? [];
  }

  /** The field at that word of the subheader that has the sizes. */
  #size(index: number): number {
    const [sizes] = this.#all(SUBHEADER.sizes);
    if (!sizes) throw damaged('The data set does not say how long its rows are.');
    return this.#number(sizes, index * this.#word);
  }

  async *records(source: Source): AsyncGenerator<Buffer> {
    const padding = this.header[HEADER.isPadded] === HEADER.yes ? 4 : 0;
    const [start = 0, pageLength = 0] = [HEADER.length, HEADER.pageLength].map((at) =>
      this.#number(this.header, at + padding, 4),
    );
    if (pageLength < 512) throw damaged('The data set has no page size.');
    let count = 0;
    for (let offset = start; offset < source.size; offset += pageLength) {
      for (const record of this.#recordsOn(await source.read(offset, pageLength)))
        if (count++ < this.#size(6)) yield record;
    }
    if (count < this.#size(6)) throw cutShort('data set');
  }

  *#recordsOn(page: Buffer): Generator<Buffer> {
    const word = this.#word;
    const [type = 0, blocks = 0, subheaderCount = 0] = [0, 2, 4].map((at) => this.#number(page, 4 * word + at, 2));
    if ((type & PAGE.isIndex) === PAGE.isIndex) return;
    const hasOnlyRows = (type & PAGE.kind) === PAGE.rows;
    const pointersEnd = 4 * word + 8 + (hasOnlyRows ? 0 : subheaderCount * 3 * word);
    for (let at = 4 * word + 8; at < pointersEnd; at += 3 * word) {
      const [offset, length, storage, isRow] = [
        this.#number(page, at),
        this.#number(page, at + word),
        page[at + 2 * word],
        page[at + 2 * word + 1],
      ];
      if (length < 4 || storage === STORAGE.truncated) continue;
      const bytes = page.subarray(offset, offset + length);
      const [first = 0, second = 0] = [0, Math.min(length, word) - 4].map((place) => this.#number(bytes, place, 4));
      const signature = this.#isLittleEndian || (first !== 0xffffffff && first !== 0) ? first : second;
      const isKnown =
        storage !== STORAGE.compressed &&
        (OTHER_SUBHEADERS.has(signature) || Object.values(SUBHEADER).includes(signature));
      if (isKnown) this.#subheaders.set(signature, [...this.#all(signature), bytes]);
      else if (isRow) yield storage === STORAGE.compressed ? this.#expand(bytes) : bytes;
    }
    if (!hasOnlyRows && (type & PAGE.kind) !== PAGE.mixed) return;
    const length = this.#size(5);
    const count = hasOnlyRows ? blocks : this.#size(15);
    for (
      let at = Math.ceil(pointersEnd / 8) * 8, index = 0;
      index < count && length > 0 && at + length <= page.length;
      at += length, index++
    ) {
      yield page.subarray(at, at + length);
    }
  }

  #expand(packed: Buffer): Buffer {
    const length = this.#size(5);
    if (length > 1 << 26) throw damaged('A row is too long.');
    return (this.#all(SUBHEADER.texts)[0]?.includes('SASYZCR2') ? expandPatterns : expandRuns)(packed, length);
  }

  variables(): Variable[] {
    const word = this.#word;
    // A text is named by its subheader, its offset and its length.
    const textAt = (bytes: Buffer | undefined, at: number) => {
      const [index = 0, offset = 0, length = 0] = bytes
        ? [0, 2, 4].map((step) => this.#number(bytes, at + step, 2))
        : [];
      return this.text(
        this.#all(SUBHEADER.texts)[index]?.subarray(word + offset, word + offset + length) ?? Buffer.alloc(0),
      );
    };
    const entries = (signature: number, size: number) =>
      this.#all(signature).flatMap((bytes) =>
        Array.from({ length: (bytes.length - 2 * word - 12) / size }, (_, index) =>
          bytes.subarray(word + 8 + index * size),
        ),
      );
    const names = entries(SUBHEADER.names, 8);
    return entries(SUBHEADER.attributes, word + 8).map((attributes, index) => ({
      name: textAt(names[index], 0),
      format: textAt(this.#all(SUBHEADER.format)[index], 22 + 3 * word),
      label: textAt(this.#all(SUBHEADER.format)[index], 28 + 3 * word),
      offset: this.#number(attributes, 0),
      length: this.#number(attributes, word, 4),
      isNumber: attributes[word + 6] === 1,
    }));
  }

  shown(record: Buffer, variable: Variable): string {
    const bytes = record.subarray(variable.offset, variable.offset + variable.length);
    if (!variable.isNumber) return this.text(bytes);
    // A short number is a double without its last digits.
    const double = Buffer.concat([this.#isLittleEndian ? Buffer.from(bytes).reverse() : bytes], 8);
    return shownNumber(double.readDoubleBE(), variable);
  }
}
