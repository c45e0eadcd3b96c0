// FrameMaker's statements: <Name value…>, with strings between ` and ', and # before a comment.
import { isUtf8 } from 'node:buffer';
import { decode } from '../../bytes/encodings.js';
import { type XmlElement, xmlElement } from '../../bytes/xml.js';
import { damaged } from '../../model/errors.js';

/** A picture's bytes stand in lines that begin with = or &. */
const TOKEN = /<(\w+)|(>)|`([^']*)'|#.*|^[=&].*|([^\s<>`#]+)/gm;
const ESCAPES: Record<string, string> = { t: '\t', q: "'", Q: '`', '>': '>', '\\': '\\' };
/** The other codes are the Macintosh's. */
// biome-ignore format: a table
const OWN_CODES: Record<number, string> = {
  4: '', 5: '', 6: '', 8: '\t', 9: '\n', 10: '', 16: ' ', 17: '\xa0', 18: ' ', 19: ' ', 20: ' ', 21: '-',
  173: '¦', 176: '×', 178: 'ð', 179: 'Š', 182: '¹', 183: '²', 184: '³', 185: '¼', 186: '½', 189: '¾', 195: 'Ð', 197: 'Ý',
  198: 'ý', 215: 'þ', 222: 'ﬁ', 223: 'ﬂ',
};
const DEEPEST_NESTING = 500;

function unescaped(text: string): string {
  return text.replace(
    /\\(?:x([\da-f]{1,2}) ?|u([\da-f]{4}) ?|(.))/gi,
    (_, byte?: string, unit?: string, letter = '') => {
      if (unit) return String.fromCharCode(Number.parseInt(unit, 16));
      const code = Number.parseInt(byte ?? '', 16);
      return byte ? (OWN_CODES[code] ?? decode(Buffer.of(code), 'macintosh')) : (ESCAPES[letter] ?? letter);
    },
  );
}

/** The statements as elements under one root, so that XML's helpers serve. `isWhole` is false if some are left open. */
export function parseMif(file: Buffer): { root: XmlElement; isWhole: boolean } {
  const root = xmlElement('');
  const open = [root];
  for (const [, name, closes, string, word] of decode(file, isUtf8(file) ? 'utf-8' : 'macintosh').matchAll(TOKEN)) {
    const parent = open.at(-1) ?? root;
    if (name) {
      const statement = xmlElement(name);
      parent.children.push(statement);
      if (open.push(statement) > DEEPEST_NESTING) throw damaged(`Statements nest more than ${DEEPEST_NESTING} deep.`);
    } else if (closes && open.length > 1) open.pop();
    else if (string !== undefined) parent.children.push(unescaped(string));
    else if (word) parent.children.push(word);
  }
  return { root, isWhole: open.length === 1 };
}
