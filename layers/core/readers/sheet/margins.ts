import { paragraphsOf } from '../../model/building.js';
import type { Alignment, Block } from '../../model/document.js';

/** A font, a size, a colour, or one letter. */
const CODE = /&(?:"[^"]*"|\d+|K[\dA-F]{2}[\dA-F+-][\dA-F]{3}|(.))/gis;
const PLACES: Record<string, Alignment> = { L: 'left', C: 'center', R: 'right' };
/** What is filled in on printing keeps the name that Excel's editor shows for it. */
const FIELDS: Record<string, string> = {
  P: '[Page]',
  N: '[Pages]',
  D: '[Date]',
  T: '[Time]',
  F: '[File]',
  Z: '[Path]',
  '&': '&',
};

export type MarginCodes = Record<'header' | 'footer', string[]>;

/** From Excel's codes, such as "&LDraft&RPage &P". Odd, even and first pages that say the same are given once. */
export function marginBlocks(type: 'header' | 'footer', codes: (string | undefined)[], sheetName: string): Block[] {
  return [...new Set(codes)].flatMap((code = '') => {
    const texts = new Map<Alignment, string>([
      ['left', ''],
      ['center', ''],
      ['right', ''],
    ]);
    let place: Alignment = 'center';
    let position = 0;
    const write = (text: string) => texts.set(place, texts.get(place) + text);
    for (const { 0: whole, 1: written = '', index } of code.matchAll(CODE)) {
      const letter = written.toUpperCase();
      write(code.slice(position, index) + (letter === 'A' ? sheetName : (FIELDS[letter] ?? '')));
      position = index + whole.length;
      place = PLACES[letter] ?? place;
    }
    write(code.slice(position));
    const blocks = [...texts].flatMap(([align, text]) =>
      paragraphsOf(text).map((line) => (align === 'left' ? line : { ...line, align })),
    );
    return blocks.length > 0 ? [{ type, blocks }] : [];
  });
}
