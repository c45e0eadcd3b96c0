// The `text` output in HTML 4.01, with the properties, and no style but bold, italic and underline.
import type { Block } from '../../model/document.js';
import type { Metadata } from '../../model/metadata.js';
import type { PlacedSection } from '../../model/offsets.js';
import { propertiesOf } from '../../model/properties.js';
import { runsIn } from '../../model/tree.js';
import { element, escapeHtml, startTag } from '../html/markup.js';
import type { Writer } from '../writers.js';

const TAGS = [
  ['underline', 'u'],
  ['italic', 'i'],
  ['bold', 'b'],
] as const;

/** A browser or a crawler would obey these, and a document chooses the names of its own properties. */
const DIRECTIVE = /^\s*(robots|\w+bot(-\w+)?|referrer|viewport|refresh|fragment|color-scheme|theme-color)\s*$/i;

export const write: Writer = ({ metadata }, createFile) => {
  const file = createFile('search.html', 'text/html');
  let head = headOf(metadata);
  let paragraphEnd = '';
  return {
    section(piece) {
      let html = head;
      for (const block of piece.blocks) {
        if (block.start === block.end) continue;
        const opening = !block.continues || !paragraphEnd ? `${paragraphEnd}\n<p>` : block.type === 'table' && '<br>\n';
        html += (opening || '') + blockHtml(block, piece);
        paragraphEnd = '</p>';
      }
      head = '';
      return file.write(html);
    },
    end: () => file.write(`${head}${paragraphEnd}\n</body>\n</html>\n`),
  };
};

function headOf(metadata: Metadata): string {
  const properties = propertiesOf(metadata).filter(({ name, isCustom }) => isCustom || name !== 'title');
  return [
    '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN" "http://www.w3.org/TR/html4/loose.dtd">',
    '<html>',
    '<head>',
    '<meta http-equiv="Content-Type" content="text/html; charset=UTF-8">',
    element('title', {}, escapeHtml(metadata.title ?? metadata.subject ?? '')),
    ...properties.map(({ name, value }) =>
      startTag('meta', { name: DIRECTIVE.test(name) ? `custom.${name}` : name, content: value }),
    ),
    '</head>',
    '<body>',
  ].join('\n');
}

function blockHtml(block: Block, { text, offset }: PlacedSection): string {
  const between = (start: number, end: number) =>
    escapeHtml(text.slice(start - offset, end - offset)).replaceAll('\n', '<br>\n');
  let [html, done] = ['', block.start ?? 0];
  for (const { start = 0, end = 0, style } of runsIn([block])) {
    if (start === end || !style || !TAGS.some(([key]) => style[key])) continue;
    html += between(done, start);
    html += TAGS.reduce((inner, [key, tag]) => (style[key] ? element(tag, {}, inner) : inner), between(start, end));
    done = end;
  }
  return html + between(done, block.end ?? 0);
}
