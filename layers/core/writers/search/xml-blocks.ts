import type { Block, Box, Cell, Picture, Placement, Run } from '../../model/document.js';
import { isSafeLink } from '../links.js';
import { type XmlAttributes, xmlNode, xmlText } from '../xml-markup.js';

export function boxText(box: Box | undefined): string | undefined {
  return box && `${box.x} ${box.y} ${box.width} ${box.height}`;
}

function placed({ start, end, page, box }: Placement): XmlAttributes {
  return { start, end, page, box: boxText(box) };
}

/** Each on a line of its own, so that words stay apart for an indexer that only drops the tags. */
const onLines = (nodes: string[]) => nodes.map((node) => `\n${node}`).join('');
const blocksXml = (blocks: Block[]) => onLines(blocks.map(blockXml));
const labelXml = (label: string | undefined) => (label ? `${xmlNode('label', {}, xmlText(label))} ` : '');

export function blockXml(block: Block): string {
  const node = (attributes: XmlAttributes, content?: string) =>
    xmlNode(block.type, { ...placed(block), continues: block.continues, ...attributes }, content);
  switch (block.type) {
    case 'heading':
      return node({ level: block.level, direction: block.direction }, labelXml(block.label) + runsXml(block.runs));
    case 'paragraph':
      return node({ role: block.role, direction: block.direction }, runsXml(block.runs));
    case 'code':
      return node({ language: block.language }, runsXml(block.runs));
    case 'list': {
      const items = block.items.map(({ label, blocks }) => xmlNode('item', {}, labelXml(label) + blocksXml(blocks)));
      return node({ ordered: block.ordered, role: block.role }, onLines(items));
    }
    case 'table': {
      const rows = block.rows.map(({ header, hidden, cells }) =>
        xmlNode('row', { header, hidden }, cells.map(cellXml).join('')),
      );
      return node({}, onLines(rows));
    }
    case 'image':
      return node({}, pictureXml(block.picture));
    case 'rule':
      return node({});
    case 'note':
      return node({ kind: block.kind, id: block.id }, labelXml(block.label) + blocksXml(block.blocks));
    case 'comment':
      return node({ author: block.author, date: block.date, cell: block.cell }, blocksXml(block.blocks));
    case 'quote':
    case 'header':
    case 'footer':
      return node({}, blocksXml(block.blocks));
  }
}

function cellXml(cell: Cell): string {
  const { row, column, rowSpan, columnSpan } = cell;
  return xmlNode('cell', { ...placed(cell), row, column, rowSpan, columnSpan }, blocksXml(cell.blocks));
}

const safe = (link: string | undefined) => (isSafeLink(link) ? link : undefined);

function pictureXml({ description, link }: Picture): string {
  return xmlNode('picture', { description, link: safe(link) });
}

function runsXml(runs: Run[]): string {
  return runs.map(runXml).join('');
}

function runXml({ text, start, end, style, link, note, picture, formula, revision, annotation }: Run): string {
  if (picture) return pictureXml(picture);
  const attributes = {
    start,
    end,
    ...style,
    link: safe(link),
    note,
    equation: Boolean(formula),
    annotation,
    inserted: revision?.kind === 'insertion',
    author: revision?.author,
    date: revision?.date,
  };
  // It is not in the text, so an indexer that takes all the runs must not find it among them.
  return xmlNode(revision?.kind === 'deletion' ? 'deletion' : 'run', attributes, xmlText(text));
}
