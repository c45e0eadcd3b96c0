import type { Block, ListItem } from '../../model/document.js';
import { positionalLetters, roman } from '../../model/numerals.js';
import { attribute, childElements, type Element, isElement, type Node } from './nodes.js';

const NUMERALS = new Map<string, (value: number) => string>([
  ['a', positionalLetters],
  ['A', (value) => positionalLetters(value).toUpperCase()],
  ['i', roman],
  ['I', (value) => roman(value).toUpperCase()],
]);

export function readList(list: Element, blocksOf: (nodes: Node[]) => Block[]): Block[] {
  const ordered = list.tagName === 'ol';
  const numeral = NUMERALS.get(attribute(list, 'type') ?? '') ?? String;
  const step = attribute(list, 'reversed') === undefined ? 1 : -1;
  let next = integer(list, 'start') ?? (step > 0 ? 1 : childElements(list, 'li').length);

  const before: Block[] = [];
  const items: ListItem[] = [];
  // Editors put a nested list, and more, beside the <li> that it belongs in.
  let strays: Node[] = [];
  const placeStrays = () => {
    for (const block of blocksOf(strays)) (items.at(-1)?.blocks ?? before).push(block);
    strays = [];
  };
  for (const node of list.childNodes) {
    if (!isElement(node) || node.tagName !== 'li') {
      strays.push(node);
      continue;
    }
    placeStrays();
    const value = integer(node, 'value') ?? next;
    next = value + step;
    items.push({ label: ordered ? `${numeral(value)}.` : '•', blocks: blocksOf([node]) });
  }
  placeStrays();
  const filled = items.filter(({ blocks }) => blocks.length > 0);
  return filled.length > 0 ? [...before, { type: 'list', ordered, items: filled }] : before;
}

function integer(element: Element, name: string): number | undefined {
  const value = Number.parseInt(attribute(element, name) ?? '', 10);
  return Number.isSafeInteger(value) ? value : undefined;
}
