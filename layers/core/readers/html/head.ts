import { html } from 'parse5';
import { isoDate, type Metadata, splitKeywords, withoutBlanks } from '../../model/metadata.js';
import { allNodes, attribute, collapseSpace, isElement, type Node, textOfNode } from './nodes.js';

/** Instructions to the browser, which say nothing about the document. */
const NOT_METADATA =
  /^(viewport|robots|referrer|theme-color|color-scheme|format-detection|csrf-|msapplication-|apple-)/;

export function headMetadata(page: Node): Metadata {
  let title: string | undefined;
  let language: string | undefined;
  const named = new Map<string, string>();
  for (const node of allNodes(page)) {
    if (!isElement(node) || node.namespaceURI !== html.NS.HTML) continue;
    if (node.tagName === 'html') language = attribute(node, 'lang') ?? attribute(node, 'xml:lang');
    if (node.tagName === 'title') title ||= collapseSpace(node.childNodes.map(textOfNode).join('')).trim();
    if (node.tagName !== 'meta') continue;
    const name = (attribute(node, 'name') ?? attribute(node, 'property'))?.toLowerCase();
    const content = attribute(node, 'content')?.trim();
    if (name && content && !named.has(name) && !NOT_METADATA.test(name)) named.set(name, content);
  }
  // What goes into a standard field is not repeated among the custom ones.
  const take = (...names: string[]) => {
    const name = names.find((candidate) => named.has(candidate)) ?? '';
    const value = named.get(name);
    named.delete(name);
    return value;
  };
  return withoutBlanks({
    title: title || take('dc.title', 'og:title'),
    author: take('author', 'dc.creator'),
    subject: take('subject', 'dc.subject'),
    description: take('description', 'dc.description', 'og:description'),
    keywords: splitKeywords(take('keywords')),
    copyright: take('copyright', 'dc.rights'),
    application: take('generator'),
    created: isoDate(named.get('article:published_time')),
    modified: isoDate(named.get('article:modified_time')),
    language,
    custom: Object.fromEntries(named),
  });
}
