import { restyled } from '../../model/building.js';
import type { Style } from '../../model/document.js';
import { TWIPS_IN_A_POINT } from '../../model/units.js';

export interface BinaryFont {
  twips: number;
  flags: number;
  weight: number;
  script: number;
  underline: number;
  name: string;
  color: string | undefined;
}

const FLAG = { italic: 0x2, strike: 0x8 };
export const BOLD_WEIGHT = 700;

/** XLS and XLSB give a font the same fields. */
export function fontStyle({ twips, flags, weight, script, underline, name, color }: BinaryFont): Style {
  return restyled(
    {},
    {
      bold: weight >= BOLD_WEIGHT,
      italic: (flags & FLAG.italic) !== 0,
      underline: underline !== 0,
      strike: (flags & FLAG.strike) !== 0,
      script: script === 1 ? 'super' : script === 2 && 'sub',
      font: name,
      size: twips / TWIPS_IN_A_POINT,
      color,
    },
  );
}
