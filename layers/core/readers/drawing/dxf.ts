// AutoCAD's exchange format, as text or binary: pairs of a group code and a value.
import { isUtf8 } from 'node:buffer';
import { decodeCodePage, WESTERN } from '../../bytes/code-pages.js';
import { Cursor } from '../../bytes/cursor.js';
import { readAll, type Source } from '../../bytes/source.js';
import { openText } from '../../bytes/text.js';
import { inPieces, paragraphsOf } from '../../model/building.js';
import type { Document } from '../../model/document.js';
import { type Metadata, splitKeywords, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';

type Pair = [code: number, value: string];

const BINARY_SENTINEL = 'AutoCAD Binary DXF\r\n\x1a\0';
const CODE = { entity: 0, text: 1, name: 2, textBefore: 3, variable: 9, leaderText: 304 };
const HAS_TEXT = /^(TEXT|MTEXT|ATTRIB|ATTDEF|DIMENSION|ARC_DIMENSION|ARCALIGNEDTEXT|RTEXT|MULTILEADER|MLEADER)$/;

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const head = (await source.read(0, 1 << 16)).toString('latin1');
  const codePage = Number(/\$DWGCODEPAGE.{1,12}?(?:ANSI_|DOS)(\d+)/is.exec(head)?.[1] ?? WESTERN);
  const pairs = head.startsWith(BINARY_SENTINEL)
    ? [binaryPairs(await readAll(source), codePage)]
    : textPairs((await openText(source, { chosen: settings.encoding, declared: `cp${codePage}` }, warnings)).chunks);
  const drawing = new Drawing();
  await warnings.sparing('The end of the drawing', async () => {
    for await (const some of pairs) for (const pair of some) drawing.add(pair);
  });
  if (!drawing.isWhole) warnings.add('damaged-part', 'The drawing is cut short.');
  return { metadata: drawing.metadata(), warnings, sections: inPieces('page', drawing.texts().flatMap(paragraphsOf)) };
}

async function* textPairs(chunks: AsyncIterable<string>): AsyncGenerator<Pair[]> {
  let held = '';
  const pairsOf = (lines: string[]) =>
    Array.from({ length: lines.length >> 1 }, (_, at): Pair => [Number(lines[2 * at]), lines[2 * at + 1] ?? '']);
  for await (const chunk of chunks) {
    const lines = (held + chunk).replace(/^\n+/, '').split('\n');
    held = lines.splice(lines.length - 1 - ((lines.length - 1) % 2)).join('\n');
    yield pairsOf(lines);
  }
  yield pairsOf(held.split('\n'));
}

/** The size of each range's numbers. 0 is for a length and that many bytes. All other codes have a text. */
// biome-ignore format: a table
const NUMBER_BYTES: [first: number, last: number, bytes: number][] = [
  [10, 59, 8], [60, 79, 2], [90, 99, 4], [110, 169, 8], [170, 179, 2], [210, 239, 8], [270, 289, 2], [290, 299, 1], [310, 319, 0],
  [370, 389, 2], [400, 409, 2], [420, 429, 4], [440, 459, 4], [460, 469, 8], [1004, 1004, 0], [1010, 1059, 8], [1060, 1070, 2], [1071, 1071, 4],
];

function* binaryPairs(file: Buffer, codePage: number): Generator<Pair> {
  const cursor = new Cursor(file, BINARY_SENTINEL.length);
  // Until release 12 a code had one byte, and 255 announced a longer one.
  const isWide = file[cursor.offset + 1] === 0;
  while (cursor.left > 1) {
    const narrow = isWide ? 0xff : cursor.u8();
    const code = narrow === 0xff ? cursor.u16() : narrow;
    const size = NUMBER_BYTES.find(([first, last]) => code >= first && code <= last)?.[2];
    if (size !== undefined) cursor.skip(size || cursor.u8());
    else {
      const bytes = cursor.untilZero();
      yield [code, isUtf8(bytes) ? bytes.toString() : decodeCodePage(bytes, codePage)];
    }
  }
}

class Drawing {
  isWhole = false;
  readonly #variables: [name: string, value: string][] = [];
  readonly #entities: string[] = [];
  /** Of title blocks, symbols, dimensions and tables, which the entities only refer to. */
  readonly #blocks: string[] = [];
  #section = '';
  #entity = '';
  #variable = '';
  #start = '';

  add([code, value]: Pair): void {
    if (code === CODE.entity) {
      [this.#entity, this.#start] = [value.trim(), ''];
      this.isWhole ||= /^EOF/.test(this.#entity);
    } else if (code === CODE.variable) this.#variable = value.trim();
    else if (this.#entity === 'SECTION') {
      if (code === CODE.name && !this.#variable.startsWith('$')) this.#section = value.trim();
      if (code === CODE.text) this.#variables.push([this.#variable, plain(value)]);
    } else if (HAS_TEXT.test(this.#entity)) this.#addText(code, value);
    if (this.#entity === 'ENDSEC') this.#variable = '';
  }

  #addText(code: number, value: string): void {
    const isFormatted = !/^(TEXT|ATTRIB|ATTDEF)$/.test(this.#entity);
    if (code === CODE.textBefore && this.#entity === 'MTEXT') this.#start += value;
    if (code !== CODE.text && !(code === CODE.leaderText && !/\{$/.test(value))) return;
    const written = this.#start + value;
    // In a dimension, "<>" stands for the measure, which its block has as text.
    const text = plain(isFormatted ? withoutFormatting(written.replace('<>', '')) : written);
    (this.#section === 'BLOCKS' ? this.#blocks : this.#entities).push(text);
  }

  texts(): string[] {
    return [...this.#entities, ...this.#blocks];
  }

  metadata(): Metadata {
    const all = (name: string) =>
      this.#variables.filter(([variable]) => variable.toUpperCase() === name).map(([, value]) => value);
    const values = all('$CUSTOMPROPERTY');
    return withoutBlanks({
      title: all('$TITLE')[0],
      subject: all('$SUBJECT')[0],
      author: all('$AUTHOR')[0],
      description: all('$COMMENTS')[0],
      keywords: splitKeywords(all('$KEYWORDS')[0]),
      lastModifiedBy: all('$LASTSAVEDBY')[0],
      version: all('$ACADVER')[0],
      custom: Object.fromEntries(all('$CUSTOMPROPERTYTAG').map((name, index) => [name, values[index] ?? ''])),
    });
  }
}

const SIGNS: Record<string, string> = { d: '°', p: '±', c: '⌀', '%': '%' };

function plain(text: string): string {
  return text
    .replace(/\\U\+([\da-f]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(
      /%%([dpc%uok]|\d{3})/gi,
      (_, sign: string) => SIGNS[sign.toLowerCase()] ?? (sign.length > 1 ? String.fromCharCode(Number(sign)) : ''),
    )
    .replace(/\^([IJ ])/g, (_, letter) => (letter === 'I' ? '\t' : letter === 'J' ? '\n' : '^'));
}

const FORMATTING = /\\([\\{}])|\\S([^;]{0,500});|\\([PNX~])|\\[ACcFfHQTWp][^;]{0,500};|\\[LlOoKk]|[{}]/g;

function withoutFormatting(text: string): string {
  return text.replace(FORMATTING, (_, literal?: string, stacked?: string, space?: string) => {
    if (space) return space === '~' ? '\xa0' : '\n';
    return literal ?? (stacked ? ` ${stacked.replace(/\^ ?|#/, '/').replace(/^\/|\/$/, '')}` : '');
  });
}
