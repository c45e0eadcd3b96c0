// What stands before and after the body of a page.
import type { Metadata } from '../../model/metadata.js';
import type { TemplateParts } from '../templates/template.js';
import { element, escapeHtml, startTag } from './markup.js';
import { stylesheet } from './stylesheet.js';

/** A second line of defence behind escaping: the page runs no script and loads only its own pictures. */
const contentPolicy = (pictures: string) =>
  `default-src 'none'; img-src ${pictures}; style-src 'unsafe-inline'; base-uri 'none'`;

const CHARSET = '<meta charset="utf-8">';

export function pageHead(
  { title, subject, author, language }: Metadata,
  moreCss = '',
  pictures = "'self' data:",
): string {
  return [
    '<!DOCTYPE html>',
    startTag('html', { lang: language }),
    '<head>',
    CHARSET,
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

/** A template that is a whole page gets only our encoding and styles, before any of its own. */
export function pageFrame(
  metadata: Metadata,
  { isFrame, top, bottom }: TemplateParts,
  moreCss: string,
  pictures: string | undefined,
): { start: string; end: string } {
  if (!isFrame) return { start: pageHead(metadata, moreCss, pictures) + top, end: `${bottom}\n</body>\n</html>\n` };
  const ours = CHARSET + element('style', {}, stylesheet + moreCss);
  const start = /<head\b[^>]*>/i.test(top)
    ? top.replace(/<head\b[^>]*>/i, (head) => head + ours)
    : top.replace(/(?=<body\b)|$/i, () => element('head', {}, ours));
  return { start: /^\s*<!doctype/i.test(start) ? start : `<!DOCTYPE html>\n${start}`, end: `${bottom}\n` };
}
