// WordPerfect 4 has no header. Each of its longer functions ends with the code that it begins with.

import { decodeCodePage } from '../../../bytes/code-pages.js';
import { WORDPERFECT_4_FUNCTIONS } from '../../../identify/probes.js';
import type { StyleChanges } from '../../../model/building.js';
import type { Typist } from './reading.js';
import { typeSimpleCode } from './version-5.js';

const FIRST_FUNCTION = 0xc0;
const FUNCTION = { margin: 0xd1, oldNote: 0xd2, character: 0xe1, note: 0xe2 };
const SEPARATOR = 0xff;
const IS_ENDNOTE = 0x02;
const IS_FOOTER = 0x02;

// biome-ignore format: a table
const STYLES: Record<number, StyleChanges> = {
  146: { strike: true }, 147: { strike: false }, 148: { underline: true }, 149: { underline: false }, 156: { bold: false },
  157: { bold: true }, 178: { italic: true }, 179: { italic: false },
};

export const typeVersion4: Typist = (codes, text, reading) => {
  for (let at = 0; at < codes.length; at++) {
    const code = codes[at] as number;
    const style = STYLES[code];
    if (style) text.restyle(style);
    else if (code < FIRST_FUNCTION) typeSimpleCode(code, text);
    else if (code !== SEPARATOR) {
      const length = WORDPERFECT_4_FUNCTIONS[code - FIRST_FUNCTION];
      const end = length ? at + length - 1 : codes.indexOf(code, at + 1);
      if (end < 0) continue;
      const data = codes.subarray(at + 1, end);
      // A text follows the separator and its two margins.
      const after = (separator: number) => data.subarray(separator + 3);
      if (code === FUNCTION.character) text.type(decodeCodePage(data, 437));
      else if (code === FUNCTION.note || code === FUNCTION.oldNote) {
        reading.addNote(
          code === FUNCTION.note && data.readUInt8() & IS_ENDNOTE ? 'endnote' : 'footnote',
          after(data.indexOf(SEPARATOR, 2)),
          text,
        );
      } else if (code === FUNCTION.margin) {
        reading.side.addMargin(
          data.readUInt8(data.length - 1) & IS_FOOTER ? 'footer' : 'header',
          reading.blocksOf(after(3).subarray(0, -3)),
        );
      }
      at = end;
    }
  }
};
