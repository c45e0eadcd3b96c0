import { type DefaultTreeAdapterMap, Parser } from 'parse5';
import type { Source } from '../../bytes/source.js';
import { readText } from '../../bytes/text.js';
import { escapeXml } from '../../bytes/xml.js';
import { declaredXmlEncoding } from '../../bytes/xml-declaration.js';
import { inPieces } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import type { Metadata } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { type EmbeddedPictures, HtmlFlow, type Surroundings } from './flow.js';
import { headMetadata } from './head.js';

/** Browsers look at the first kilobyte, and start again if a later <meta> disagrees. */
const DECLARATION_WINDOW_BYTES = 1 << 17;

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const { metadata, blocks } = await readPage(source, settings, warnings);
  return { metadata, warnings, sections: inPieces('body', blocks) };
}

/** A whole page, alone or in a book or an archive. `served` is the encoding that the page came with. */
export async function readPage(
  source: Source,
  settings: Settings,
  warnings: Warnings,
  { served, ...surroundings }: Surroundings & { served?: string | undefined } = {},
): Promise<{ metadata: Metadata; blocks: Block[] }> {
  const declared = served ?? declaredHtmlEncoding(await source.read(0, DECLARATION_WINDOW_BYTES));
  const { encoding, text } = await readText(source, { chosen: settings.encoding, declared }, warnings);
  const page = parsePage(text, warnings);
  return { metadata: { ...headMetadata(page), encoding }, blocks: new HtmlFlow(warnings, surroundings).read(page) };
}

/** For HTML inside another format, such as a mail's body. */
export function htmlBlocks(html: string, warnings: Warnings, pictures?: EmbeddedPictures): Block[] {
  return new HtmlFlow(warnings, { pictures }).read(parsePage(html));
}

export function declaredHtmlEncoding(head: Buffer): string | undefined {
  const markup = head.toString('latin1', 0, DECLARATION_WINDOW_BYTES).replace(/<!--.*?(-->|$)/gs, '');
  return /<meta\s[^<>]*?charset\s*=\s*["']?\s*([\w.:-]+)/i.exec(markup)?.[1] ?? declaredXmlEncoding(head);
}

/** HTML's own empty elements. */
const VOID_TAG = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;
const ALWAYS_CLOSED = /^(title|script|style|textarea|iframe)$/i;

/** Older HTML and XHTML allow these. */
const HARMLESS_FAULT = /doctype|question-mark|trailing-solidus/;

/** With `warnings`, it tells of the first fault. */
function parsePage(html: string, warnings?: Warnings) {
  const isXhtml = /<html[^>]*\sxmlns=["']http:\/\/www\.w3\.org\/1999\/xhtml/.test(html.slice(0, 4096));
  // In XHTML <title/> and <a/> are empty. By HTML's rules they would swallow the rest of the page.
  const closed = html.replace(/<([a-z][\w:-]*)(\s[^<>]*)?\/>/gi, (tag, name: string, attributes = '') =>
    ALWAYS_CLOSED.test(name) || (isXhtml && !VOID_TAG.test(name) && !/=[^"'\s]*$/.test(attributes))
      ? `<${name}${attributes}></${name}>`
      : tag,
  );
  // No script runs here, so <noscript> is content.
  const parser = new Parser<DefaultTreeAdapterMap>({ scriptingEnabled: false });
  // As an option, it would have the place of every node recorded too.
  parser.onParseError = ({ code }) => {
    if (HARMLESS_FAULT.test(code)) return;
    warnings?.add('invalid-html', `The HTML breaks the standard's rules (${code}), and is read as a browser reads it.`);
    parser.onParseError = null;
  };
  parser.tokenizer.write(isXhtml ? withoutCdata(closed) : closed, true);
  return parser.document;
}

/** HTML would take such a section for a comment. Those in scripts and styles are never read. */
function withoutCdata(xhtml: string): string {
  return xhtml.replace(/<!\[CDATA\[((?:(?!<\/(?:script|style)|<!\[CDATA).)*?)\]\]>/gis, (_, text: string) =>
    escapeXml(text),
  );
}
