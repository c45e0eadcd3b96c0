import type { Run } from '../../model/document.js';

/** Adobe's Symbol encoding from 0x20 to 0x7e, and from 0xa1 to 0xe5. */
const SYMBOL_LOW = ' !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼';
const SYMBOL_HIGH = 'ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑';

/** Those that AutoCorrect and forms put into ordinary text. */
const WINGDINGS = new Map(
  Object.entries({
    '28': '☎',
    '2a': '✉',
    '4a': '☺',
    '4c': '☹',
    '6c': '●',
    '6e': '■',
    '6f': '☐',
    '71': '❑',
    '75': '◆',
    '76': '❖',
    '78': '☒',
    '9f': '•',
    ab: '★',
    a8: '☐',
    a7: '▪',
    d8: '➢',
    df: '←',
    e0: '→',
    e7: '⇐',
    e8: '⇒',
    fb: '✗',
    fc: '✓',
    fd: '☒',
    fe: '☑',
  }),
);

const FIRST_PRIVATE_CODE = 0xf000;

/** A character of a symbol font as Unicode. One that is not known has its private code, which the same font draws. */
export function symbolCharacter(font: string, code: number): string {
  if (!(code >= 0x20 && code <= 0xffff)) return '';
  if (code > 0xff && code >> 8 !== FIRST_PRIVATE_CODE >> 8) return String.fromCharCode(code).toWellFormed();
  const byte = code & 0xff;
  const inSymbol = byte > 0xa0 ? SYMBOL_HIGH[byte - 0xa1] : SYMBOL_LOW[byte - 0x20];
  const known = font === 'Symbol' ? inSymbol : font === 'Wingdings' ? WINGDINGS.get(byte.toString(16)) : undefined;
  return known ?? (byte === 0x20 ? ' ' : String.fromCharCode(code));
}

/** Office stores what is typed in a symbol font as private codes. */
export function withSymbolsMapped(run: Run): Run {
  const font = run.style?.font;
  if (font !== 'Symbol' && font !== 'Wingdings') return run;
  const text = run.text.replace(/[\uf020-\uf0ff]/g, (character) => symbolCharacter(font, character.charCodeAt(0)));
  if (/[\uf020-\uf0ff]/.test(text)) return { ...run, text };
  const { font: _, ...style } = run.style ?? {};
  return { ...run, text, style };
}
