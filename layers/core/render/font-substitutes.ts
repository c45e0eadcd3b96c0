import type { TextFamily } from '../bytes/fonts.js';
import { fontKind } from '../model/font-kinds.js';

const OF_A_KIND = { monospace: 'Cousine', serif: 'Tinos', 'sans-serif': 'Arimo' } as const;

/** The family of ours that is most like the one named. */
export function substituteFor(name: string): TextFamily {
  if (/calibri|carlito/i.test(name)) return 'Carlito';
  return /cambria|caladea/i.test(name) ? 'Caladea' : OF_A_KIND[fontKind(name)];
}
