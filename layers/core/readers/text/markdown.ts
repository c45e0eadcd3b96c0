import MarkdownIt from 'markdown-it';
import type { Source } from '../../bytes/source.js';
import { inPieces } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import { isoDate, type Metadata, splitKeywords, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import type { Warnings } from '../../model/warnings.js';
import { htmlBlocks } from '../html/html.js';
import { read as readPlainText } from './plain-text.js';
import { wholeText } from './whole-text.js';

/** Its tree takes some fifty times the memory of its text. */
const LARGEST_PARSED_BYTES = 1 << 24;
const FRONT_MATTER = /^---[ \t]*\n((?:[\w-]+:|#).*\n(?:.*\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|$)/;

const HTML_TAG =
  /^<(!|\/?(a|abbr|b|big|blockquote|br|center|cite|code|d[dlt]|del|details|div|em|figcaption|figure|font|h[1-6r]|i|img|ins|kbd|li|mark|ol|p|picture|pre|q|s|samp|script|section|small|source|span|strike|strong|style|su[bp]|summary|svg|t[dhrt]|table|tbody|thead|u|ul|var|video)[\s/>])/i;

const parser = new MarkdownIt({ html: true });
// People write <name> and List<String> in their prose, and a browser would hide those.
for (const rule of ['html_inline', 'html_block'] as const) {
  parser.renderer.rules[rule] = (tokens, index) => {
    const content = tokens[index]?.content ?? '';
    return HTML_TAG.test(content.trimStart()) ? content : parser.utils.escapeHtml(content);
  };
}
// Links lead to a heading by its words, as on GitHub.
parser.renderer.rules.heading_open = (tokens, index) => {
  const words = (tokens[index + 1]?.content ?? '').toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, '');
  return `<${tokens[index]?.tag} id="${words.replaceAll(' ', '-')}">`;
};
// GitHub's footnotes would be taken for link definitions, and vanish.
const FOOTNOTE_DEFINITION = /^( {0,3})\[\^(?=[^\]\s]+\]:\s*\S+$)/gm;

export async function read(source: Source, settings: Settings): Promise<Document> {
  if (source.size > LARGEST_PARSED_BYTES) {
    const document = await readPlainText(source, settings);
    document.warnings.add('structure-simplified', 'Markdown of more than 16 MB is read as plain text.');
    return document;
  }
  const { encoding, text, warnings } = await wholeText(source, settings);
  const [front = '', yaml = ''] = FRONT_MATTER.exec(text) ?? [];
  const head: Block[] = yaml ? [{ type: 'code', language: 'yaml', runs: [{ text: yaml.trimEnd() }] }] : [];
  return {
    metadata: { ...frontMatter(yaml), encoding },
    warnings,
    sections: inPieces('body', head.concat(markdownBlocks(text.slice(front.length), warnings))),
  };
}

export function markdownBlocks(
  markdown: string,
  warnings: Warnings,
  pictures?: Parameters<typeof htmlBlocks>[2],
): Block[] {
  return htmlBlocks(parser.render(markdown.replace(FOOTNOTE_DEFINITION, '$1\\[^')), warnings, pictures);
}

/** The fields that stand on one line. All of it is in the text as well. */
function frontMatter(yaml: string): Metadata {
  const field = (name: string) =>
    new RegExp(`^${name}:[ \\t]+([^|>\\s].*)$`, 'mi')
      .exec(yaml)?.[1]
      ?.trim()
      .replace(/^(["'])(.*)\1$/, '$2');
  return withoutBlanks({
    title: field('title'),
    author: field('author'),
    description: field('description'),
    keywords: splitKeywords(field('(?:tags|keywords)')?.replace(/[[\]"']/g, '')),
    created: isoDate(/^\d{4}-\d\d-\d\d(T[\d:]+(Z|[+-][\d:]+)?)?$/.exec(field('date') ?? '')?.[0]),
    language: field('lang(?:uage)?'),
    custom: {},
  });
}
