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
    '6f': '☐',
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

/** A `w:sym` as Unicode. One that is not known keeps its private code, which the same font still draws. */
export function symbolCharacter(font: string, hexCode: string): string {
  const code = Number.parseInt(hexCode, 16);
  if (!(code >= 0x20 && code <= 0xffff)) return '';
  const byte = code & 0xff;
  const inSymbol = byte > 0xa0 ? SYMBOL_HIGH[byte - 0xa1] : SYMBOL_LOW[byte - 0x20];
  const known = font === 'Symbol' ? inSymbol : font === 'Wingdings' ? WINGDINGS.get(byte.toString(16)) : undefined;
  return known ?? String.fromCharCode(code).toWellFormed();
}
