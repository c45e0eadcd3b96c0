import type { Metadata } from '../../model/metadata.js';
import type { Writer } from '../writers.js';
import { blockFragment } from './blocks.js';
import { hasHiddenText, hiddenTextCss, toggleHtml } from './hidden-text.js';
import { PAGE } from './look.js';
import { element, escapeHtml, startTag } from './markup.js';
import { stylesheet } from './stylesheet.js';

/** A second line of defence behind escaping: the page runs no script and loads only its own pictures. */
const contentPolicy = (pictures: string) =>
  `default-src 'none'; img-src ${pictures}; style-src 'unsafe-inline'; base-uri 'none'`;

export const write: Writer = ({ metadata }, createFile, { hiddenText }) => {
  const file = createFile('document.html', 'text/html');
  let head = pageHead(metadata, hiddenTextCss(hiddenText));
  let toggle = '';
  // End tags are held back, since the next piece may go on with the same block or section.
  let blockEnd = '';
  let sectionEnd = '';
  return {
    section({ type, index, name, hidden, continues, blocks }) {
      let html = head;
      head = '';
      if (!continues || !sectionEnd) {
        const attributes = { id: `section-${index}`, class: hidden ? `${type} hidden` : type, 'aria-label': name };
        html += `${blockEnd}${sectionEnd}\n${startTag('section', attributes)}`;
        blockEnd = '';
        sectionEnd = '\n</section>';
      }
      for (const block of blocks) {
        const { start, content, end } = blockFragment(block, PAGE);
        html += block.continues && end === blockEnd ? content : `${blockEnd}\n${start}${content}`;
        blockEnd = end;
      }
      if (hiddenText.toggle && !toggle && hasHiddenText(html)) toggle = toggleHtml(hiddenText);
      return file.write(html);
    },
    end: () => file.write(`${head}${blockEnd}${sectionEnd}${toggle}\n</body>\n</html>\n`),
  };
};

export function pageHead(
  { title, subject, author, language }: Metadata,
  moreCss = '',
  pictures = "'self' data:",
): string {
  return [
    '<!DOCTYPE html>',
    startTag('html', { lang: language }),
    '<head>',
    '<meta charset="utf-8">',
    startTag('meta', { 'http-equiv': 'Content-Security-Policy', content: contentPolicy(pictures) }),
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<meta name="referrer" content="no-referrer">',
    ...(author ? [startTag('meta', { name: 'author', content: author })] : []),
    element('title', {}, escapeHtml(title ?? subject ?? 'Document')),
    element('style', {}, stylesheet + moreCss),
    '</head>',
    '<body>',
  ].join('\n');
}
