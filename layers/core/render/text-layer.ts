// Words that are not shown, lying over those of a scan, so that it can be searched and copied from.
import type { Size } from '../model/pages.js';
import { BLOCK, blockFont } from './block-font.js';
import { type PageParts, PdfBuilder, pdfNumbers } from './pdf-builder.js';

/** In points from the top left corner of the page as it is shown. */
export interface HiddenWord {
  /** As they lie, from the left, whichever way they are read. */
  letters: string[];
  /** The ends of its baseline. */
  from: [x: number, y: number];
  to: [x: number, y: number];
  size: number;
  afterSpace: boolean;
}

const INVISIBLE = 3;
const MOST_MAPPINGS_IN_A_RANGE = 100;

const hexCode = (code: number) => code.toString(16).padStart(4, '0');

export function textLayer(pdf: PdfBuilder, { height }: Size, words: HiddenWord[]): PageParts {
  const codes = new Map<string, string>();
  const codeOf = (letter: string) => {
    if (!codes.has(letter)) codes.set(letter, hexCode(codes.size + 1));
    return codes.get(letter);
  };
  const shown = words.map(({ letters, from, to: end, size }, index) => {
    const next = words[index + 1];
    // Viewers would take a gap between Chinese words for a space.
    const isJoined = next && !next.afterSpace && Math.hypot(next.from[0] - end[0], next.from[1] - end[1]) < size;
    const to = isJoined ? next.from : end;
    const [across, up] = [to[0] - from[0], from[1] - to[1]];
    const [length, stretch] = [Math.hypot(across, up) || 1, BLOCK.em / BLOCK.width / letters.length];
    const upright = [(-up * size) / length, (across * size) / length];
    const matrix = pdfNumbers(across * stretch, up * stretch, ...upright, from[0], height - from[1]);
    return `${matrix} Tm <${[...letters, ...(next?.afterSpace ? ' ' : '')].map(codeOf).join('')}> Tj`;
  });
  return {
    resources: `/Font<</Hidden ${fontOf(pdf, codes)}>>`,
    content: `BT ${INVISIBLE} Tr /Hidden 1 Tf\n${shown.join('\n')}\nET`,
  };
}

/** A PDF of one page, which has nothing but the words. */
export function textLayerPdf(size: Size, words: HiddenWord[]): Buffer {
  const pdf = new PdfBuilder();
  pdf.page(size, [textLayer(pdf, size, words)]);
  return pdf.finish();
}

function fontOf(pdf: PdfBuilder, codes: Map<string, string>): string {
  const { width, ascent, descent } = BLOCK;
  const program = blockFont();
  const descriptor = pdf.object(
    `<</Type/FontDescriptor/FontName/Hidden/Flags 4/FontBBox[0 ${descent} ${width} ${ascent}]/ItalicAngle 0/StemV 80`,
    `/Ascent ${ascent}/Descent ${descent}/CapHeight ${ascent}`,
    `/FontFile2 ${pdf.deflated(`/Length1 ${program.length}`, program)}>>`,
  );
  const glyphs = pdf.deflated('', Buffer.alloc(2 * (codes.size + 1), Uint8Array.of(0, BLOCK.glyph)));
  return pdf.object(
    `<</Type/Font/Subtype/Type0/BaseFont/Hidden/Encoding/Identity-H/ToUnicode ${pdf.deflated('', unicodeMap(codes))}`,
    `/DescendantFonts[<</Type/Font/Subtype/CIDFontType2/BaseFont/Hidden/DW ${width}/CIDToGIDMap ${glyphs}`,
    `/FontDescriptor ${descriptor}/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>>>]>>`,
  );
}

/** ISO 32000, 9.10.3. */
function unicodeMap(codes: Map<string, string>): string {
  const mappings = [...codes].map(
    ([letter, code]) => `<${code}><${Buffer.from(letter, 'utf16le').swap16().toString('hex')}>`,
  );
  const ranges: string[] = [];
  while (mappings.length > 0) {
    const range = mappings.splice(0, MOST_MAPPINGS_IN_A_RANGE);
    ranges.push(`${range.length} beginbfchar`, ...range, 'endbfchar');
  }
  return [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
    '/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def /CMapName /Adobe-Identity-UCS def /CMapType 2 def',
    '1 begincodespacerange <0000> <ffff> endcodespacerange',
    ...ranges,
    'endcmap CMapName currentdict /CMap defineresource pop end end',
  ].join('\n');
}
