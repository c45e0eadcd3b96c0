import type { Writer } from '../writers.js';
import { XML_DECLARATION } from '../xml-markup.js';
import { htmlWriting } from './html-writing.js';

const NAMESPACES: Record<string, string> = {
  html: 'http://www.w3.org/1999/xhtml',
  math: 'http://www.w3.org/1998/Math/MathML',
  svg: 'http://www.w3.org/2000/svg',
};

/** A document's text is escaped, so every "<" opens a tag of ours or of the template's. No tag is cut in two. */
export function asXhtml(html: string): string {
  return html
    .replace(/<((?:br|hr|img|col|input|meta|link)(?:\s[^<>]*?)?)\/?>/g, '<$1/>')
    .replace(/<(html|math|svg)(?=[\s>])(?![^>]*\sxmlns=)/g, (tag, name: string) => `${tag} xmlns="${NAMESPACES[name]}"`)
    .replace(/[\f\ufffe\uffff]/g, '\ufffd');
}

export const write: Writer = (document, createFile, settings, means) =>
  htmlWriting(document, settings, means, {
    extension: 'xhtml',
    open(name, page) {
      const file = createFile(name, 'application/xhtml+xml', page);
      let declaration = XML_DECLARATION;
      const write = (html: string) => {
        const xhtml = declaration + asXhtml(html);
        declaration = '';
        return file.write(xhtml);
      };
      return { write, close: file.close };
    },
  });
