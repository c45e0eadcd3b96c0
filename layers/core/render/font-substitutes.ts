import type { TextFamily } from '../bytes/fonts.js';
import { fontKind } from '../model/font-kinds.js';
import type { Warning } from '../model/warnings.js';

const OF_A_KIND = { monospace: 'Cousine', serif: 'Tinos', 'sans-serif': 'Arimo' } as const;

/** The family of ours that is most like the one named. */
export function substituteFor(name: string): TextFamily {
  if (/calibri|carlito/i.test(name)) return 'Carlito';
  return /cambria|caladea/i.test(name) ? 'Caladea' : OF_A_KIND[fontKind(name)];
}

/** Ours have the measures of these, so lines break where they did. */
const ALIASED = /^(arial|helvetica|times( new roman)?|courier( new)?|calibri|cambria|liberation (sans|serif|mono))$/i;

export function fontWarning(name: string): Pick<Warning, 'code' | 'message'> | undefined {
  const substitute = substituteFor(name);
  if (substitute.toLowerCase() === name.toLowerCase()) return undefined;
  return ALIASED.test(name)
    ? { code: 'font-substituted', message: `The font ${name} is typeset as ${substitute}, which has its measures.` }
    : { code: 'missing-font', message: `Docmill lacks the font ${name}, so it is typeset as ${substitute}.` };
}
