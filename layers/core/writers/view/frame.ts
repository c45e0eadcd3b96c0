// The markup of a view's page, around its data.
import type { Settings } from '../../model/options.js';
import type { ViewHead } from '../../model/view-format.js';
import { element, escapeHtml, startTag } from '../html/markup.js';

export type Library = { url: string } | { code: string };

/** No text inside it can end the element, or begin a comment. */
export function dataElement(attributes: { id: string } | { 'data-file': string }, json: string): string {
  return `${element('script', { type: 'application/json', ...attributes }, json.replaceAll('<', '\\u003c'))}\n`;
}

export function pageStart(title: string, stylesheets: string[] = []): string {
  return [
    '<!DOCTYPE html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<meta name="referrer" content="no-referrer">',
    element('title', {}, escapeHtml(title)),
    // Or the browser would ask the server for one.
    '<link rel="icon" href="data:,">',
    ...stylesheets.map((href) => startTag('link', { rel: 'stylesheet', href })),
    '</head>',
    '<body>\n',
  ].join('\n');
}

export function titleOf({ metadata, name }: ViewHead): string {
  return (metadata.mail ? metadata.subject : undefined) ?? (name || (metadata.title ?? 'Document'));
}

const PAGE_END = '</body>\n</html>\n';

export function pageEnd(library: Library, { scriptsBefore, scriptsAfter }: Settings['view']): string {
  const script = (src: string) => element('script', { src }, '');
  const onerror = "document.body.prepend('This view needs its library, which is missing from ' + this.src)";
  return [
    '<noscript>This view needs JavaScript.</noscript>',
    ...scriptsBefore.map(script),
    'url' in library ? element('script', { src: library.url, onerror }, '') : element('script', {}, library.code),
    ...scriptsAfter.map(script),
    PAGE_END,
  ].join('\n');
}

/** Stands where a member's view would, since its parent's links to it. */
export function noViewPage(name: string, reason: string, original: string | undefined): string {
  const link = original ? element('p', {}, element('a', { href: original, download: '' }, 'Download the file')) : '';
  const content = `${element('h1', { style: 'font-size:1.3em' }, escapeHtml(name))}${element('p', {}, escapeHtml(reason))}${link}`;
  const style =
    'max-width:36em;margin:20vh auto;padding:0 1em;font:16px/1.5 system-ui,sans-serif;overflow-wrap:anywhere';
  return `${pageStart(name)}${element('main', { style }, content)}\n${PAGE_END}`;
}
