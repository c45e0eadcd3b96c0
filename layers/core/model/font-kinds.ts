const MONOSPACED = /courier|consol|mono(?!type)|menlo|typewriter/i;
const WITH_SERIFS =
  /times|cambria|georgia|garamond|palatino|book|century(?! gothic)|(?<!sans.?)serif|mincho|song|simsun/i;

/** The kind of font that can stand in for the one named, as CSS calls it. */
export function fontKind(name: string): 'monospace' | 'serif' | 'sans-serif' {
  return MONOSPACED.test(name) ? 'monospace' : WITH_SERIFS.test(name) ? 'serif' : 'sans-serif';
}
