import type { DefaultTreeAdapterTypes } from 'parse5';

export type Node = DefaultTreeAdapterTypes.Node;
export type Element = DefaultTreeAdapterTypes.Element;

export function isElement(node: Node): node is Element {
  return 'tagName' in node;
}

export function childNodes(node: Node): Node[] {
  return 'childNodes' in node ? node.childNodes : [];
}

export function childElements(node: Node, ...names: string[]): Element[] {
  return childNodes(node).filter((child): child is Element => isElement(child) && names.includes(child.tagName));
}

export function attribute(element: Element, name: string): string | undefined {
  return element.attrs.find((candidate) => candidate.name === name)?.value;
}

/** Code and styling, and what stands in for things that browsers do show. */
export const NOT_CONTENT = new Set([
  'script',
  'style',
  'template',
  'head',
  'title',
  'noembed',
  'datalist',
  'iframe',
  'annotation',
  'annotation-xml',
  'metadata',
]);

/** Every node below `root`, in order, without recursion: unclosed tags nest pages thousands deep. */
export function* allNodes(root: Node, enters: (element: Element) => boolean = () => true): Generator<Node> {
  const pending = childNodes(root).toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if (isElement(node) && enters(node)) for (const child of node.childNodes.toReversed()) pending.push(child);
  }
}

export function textOfNode(node: Node): string {
  return node.nodeName === '#text' && 'value' in node ? node.value : '';
}

export function collapseSpace(text: string): string {
  return text.replace(/[ \t\n\f\r]+/g, ' ');
}
