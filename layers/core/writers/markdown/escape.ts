// A document's text must stay text. Only what could be taken for markup is escaped, so that the result stays readable.

const INLINE_MARKUP = /[\\`*[\]~]|<(?! )|&(?=#?\w*(?:;|$))|_(?<![\p{L}\p{N}]_)|_(?![\p{L}\p{N}])/gu;

/** One that could open an equation. A price cannot, unless another dollar sign could close it. */
const MATH_OPENING = /\$(?=[^\s\d]|\d[^$]*(?<!\s)\$(?!\d))/g;

export function escapeInline(text: string): string {
  if (!/[\\`*[\]~<&_$]/.test(text)) return text;
  return text.replace(INLINE_MARKUP, '\\$&').replace(MATH_OPENING, '\\$&');
}

/** What opens a heading, a list, a quotation, a rule or a table, and only at the start of a line. */
export function escapeLineStart(line: string): string {
  return line
    .replace(/^(?:#+(?=\s|$)|>|[-+](?=\s|$)|[-=|:][-=|:\s]*$)/, '\\$&')
    .replace(/^(\d{1,9})([.)])(?=\s|$)/, '$1\\$2');
}

export function linkDestination(address: string): string {
  const percentEncoded = (character: string) =>
    `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return address.replace(/[\0- \x7f()<>\\`|]/g, percentEncoded).replace(/&(?=#?\w+;)/g, '&amp;');
}

/** Backticks enough to enclose `code`. */
export function fenceFor(code: string, least: number): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}
