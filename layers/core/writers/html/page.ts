import type { Metadata } from '../../model/metadata.js';
import type { Writer } from '../writers.js';
import { BlockStream } from './block-stream.js';
import { hasHiddenText, hiddenTextCss, toggleHtml } from './hidden-text.js';
import { element, escapeHtml, startTag } from './markup.js';
import { stylesheet } from './stylesheet.js';

/** A second line of defence behind escaping: the page runs no script and loads only its own pictures. */
const contentPolicy = (pictures: string) =>
  `default-src 'none'; img-src ${pictures}; style-src 'unsafe-inline'; base-uri 'none'`;

export const write: Writer = ({ metadata }, createFile, { hiddenText }) => {
  const file = createFile('document.html', 'text/html');
  let head = pageHead(metadata, hiddenTextCss(hiddenText));
  let toggle = '';
  const stream = new BlockStream();
  // Held back, since the next piece may go on with the same section.
  let sectionEnd = '';
  return {
    section({ type, index, name, hidden, continues, blocks }) {
      let html = head;
      head = '';
      if (!continues || !sectionEnd) {
        const attributes = { id: `section-${index}`, class: hidden ? `${type} hidden` : type, 'aria-label': name };
        html += `${stream.close()}${sectionEnd}\n${startTag('section', attributes)}`;
        sectionEnd = '\n</section>';
      }
      html += stream.add(blocks);
      if (hiddenText.toggle && !toggle && hasHiddenText(html)) toggle = toggleHtml(hiddenText);
      return file.write(html);
    },
    end: () => file.write(`${head}${stream.close()}${sectionEnd}${toggle}\n</body>\n</html>\n`),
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
