import { parse } from 'parse5';
import type { Source } from '../../bytes/source.js';
import { readText } from '../../bytes/text.js';
import { declaredXmlEncoding } from '../../bytes/xml-declaration.js';
import { inPieces } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { type EmbeddedPictures, HtmlFlow } from './flow.js';
import { headMetadata } from './head.js';

/** Browsers look at the first kilobyte, and start again if a later <meta> disagrees. */
const DECLARATION_WINDOW_BYTES = 1 << 17;

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const declared = declaredHtmlEncoding(await source.read(0, DECLARATION_WINDOW_BYTES));
  const { encoding, text } = await readText(source, { chosen: settings.encoding, declared }, warnings);
  const page = parsePage(text);
  return {
    metadata: { ...headMetadata(page), encoding },
    warnings,
    sections: inPieces('body', new HtmlFlow(warnings).read(page)),
  };
}

/** For HTML inside another format, such as a mail's body. */
export function htmlBlocks(html: string, warnings: Warnings, pictures?: EmbeddedPictures): Block[] {
  return new HtmlFlow(warnings, pictures).read(parsePage(html));
}

export function declaredHtmlEncoding(head: Buffer): string | undefined {
  const markup = head.toString('latin1', 0, DECLARATION_WINDOW_BYTES).replace(/<!--.*?(-->|$)/gs, '');
  return /<meta\s[^<>]*?charset\s*=\s*["']?\s*([\w.:-]+)/i.exec(markup)?.[1] ?? declaredXmlEncoding(head);
}

function parsePage(html: string) {
  // In XHTML <title/> and <script/> are empty. By HTML's rules they would swallow the rest of the page.
  const closed = html.replace(/<(title|script|style|textarea|iframe)(\s[^<>]*)?\/>/gi, '<$1$2></$1>');
  // No script runs here, so <noscript> is content.
  return parse(closed, { scriptingEnabled: false });
}
