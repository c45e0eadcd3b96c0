// A template's file, as a tree that knows its lines.
import { decodeHTMLStrict } from 'entities';
import { Element, type Node, parseXmlDocument } from 'slimdom';
import { messageOf } from '../../model/errors.js';

/** A fault of the template. The message starts with the file and the line. */
export class TemplateError extends Error {
  override readonly name = 'TemplateError';

  constructor(at: Node | string, reason: string) {
    super(`${typeof at === 'string' ? at : placeOf(at)}: ${reason}.`);
  }
}

export const [KEYVIEW, DOCUMENTS] = ['keyview', 'DOCUMENTS'];

const NOT_MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>/gs;
const START_TAG = new RegExp(`${NOT_MARKUP.source}|(<)[^/]|\\n`, 'gs');
const ENTITY = new RegExp(`${NOT_MARKUP.source}|(&\\w+;)`, 'gs');

const places = new WeakMap<Node, { file: string; line: number }>();

/** The root element. `file` is its path from the main template's folder. */
export function parseTemplate(source: string, file: string): Element {
  // Templates that make HTML are written with its entities.
  const xml = source.trimStart().startsWith('<?xml') ? source.replace(/^(\s*)(<\?xml.*?\?>)/s, '$2$1') : source;
  const numbered = xml.replace(ENTITY, (text, entity) => {
    const decoded = entity && decodeHTMLStrict(entity);
    return decoded && decoded !== entity ? [...decoded].map((sign) => `&#${sign.codePointAt(0)};`).join('') : text;
  });
  let root: Element;
  try {
    root = parseXmlDocument(numbered).documentElement as Element;
  } catch (error) {
    const [reason, line] = [messageOf(error).split('\n')[0], /line (\d+)/.exec(messageOf(error))?.[1]];
    throw new TemplateError(line ? `${file}, line ${line}` : file, `This is not well-formed XML: ${reason}`);
  }
  const elements = [root, ...root.getElementsByTagName('*')].values();
  let line = 1;
  for (const [text, opens] of numbered.matchAll(START_TAG)) {
    const element = opens && elements.next().value;
    if (element) places.set(element, { file, line });
    line += text.split('\n').length - 1;
  }
  if (![KEYVIEW, DOCUMENTS].includes(root.nodeName))
    throw new TemplateError(root, `The root must be <${KEYVIEW}> or <${DOCUMENTS}>, not <${root.nodeName}>`);
  return root;
}

function locate(node: Node | null): { file: string; line: number } {
  return node ? (places.get(node) ?? locate(node.parentNode)) : { file: '', line: 0 };
}

function placeOf(node: Node): string {
  const { file, line } = locate(node);
  return `${file}, line ${line}`;
}

export function fileOf(node: Node): string {
  return locate(node).file;
}

export function dialectOf(node: Node): string | undefined {
  return node.ownerDocument?.documentElement?.nodeName;
}

export function isBlank(node: Node): boolean {
  if (node instanceof Element) return false;
  return node.nodeType === node.TEXT_NODE
    ? !/[^ \t\n]/.test(node.nodeValue ?? '')
    : node.nodeType !== node.CDATA_SECTION_NODE;
}
