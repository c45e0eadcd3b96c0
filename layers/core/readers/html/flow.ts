import { hasContent, paragraphOrImage } from '../../model/building.js';
import type { Alignment, Block, Paragraph, Picture, Run, Style } from '../../model/document.js';
import type { Warnings } from '../../model/warnings.js';
import { declarationsOf, styleWithin } from './inline-style.js';
import { Line } from './line.js';
import { readList } from './lists.js';
import {
  allNodes,
  attribute,
  childNodes,
  type Element,
  isElement,
  NOT_CONTENT,
  type Node,
  textOfNode,
} from './nodes.js';
import { readPicture } from './pictures.js';
import { isLayoutTable, readTable } from './tables.js';

/** Finds a picture that travels with the page, by the address that the page gives for it. */
export type EmbeddedPictures = (address: string) => Picture['load'];

/** What a page that travels with others needs of them. */
export interface Surroundings {
  pictures?: EmbeddedPictures | undefined;
  /** Makes a link to a neighbouring page one within the document. */
  link?(address: string): string;
  /** The name in the whole document of an id on this page, or nothing if no link leads to it. */
  anchor?(id: string): string | undefined;
}

/** What an element inherits from those around it. */
interface Setting {
  depth: number;
  style?: Style | undefined;
  link?: string | undefined;
  keepsSpace?: boolean;
  headingLevel?: number;
  code?: { language?: string };
  look: Pick<Paragraph, 'align' | 'direction' | 'role'>;
}

const BLOCK_TAGS = new Set(
  `address article aside body caption center dd details dialog div dl dt fieldset figcaption figure footer form header
   hgroup legend li main nav option p section summary table td text textarea th tr`.split(/\s+/),
);
const PREFORMATTED_TAGS = new Set(['pre', 'listing', 'xmp', 'plaintext']);
const LIST_TAGS = new Set(['ul', 'ol', 'menu', 'dir']);
const ALIGNMENTS = new Set(['center', 'right', 'justify']);
const DEEPEST_STRUCTURE = 200;

/** Maps a parsed page to blocks, in source order. */
export class HtmlFlow {
  readonly #line = new Line();
  readonly #linkTargets = new Set<string>();
  #blocks: Block[] = [];
  #anchors: string[] = [];
  #base: string | undefined;

  constructor(
    private readonly warnings: Warnings,
    private readonly surroundings: Surroundings,
  ) {}

  read(page: Node): Block[] {
    for (const node of allNodes(page)) {
      const address = isElement(node) ? attribute(node, 'href') : undefined;
      if (node.nodeName === 'base') this.#base ??= address;
      else if (address?.startsWith('#')) this.#linkTargets.add(address.slice(1));
    }
    return this.#blocksOf(childNodes(page), { depth: 0, look: {} });
  }

  #blocksOf(nodes: Node[], setting: Setting): Block[] {
    const outer = this.#blocks;
    const blocks: Block[] = [];
    this.#blocks = blocks;
    for (const node of nodes) this.#node(node, setting);
    this.#endLine(setting);
    this.#blocks = outer;
    return blocks;
  }

  #node(node: Node, setting: Setting): void {
    if (isElement(node)) {
      if (NOT_CONTENT.has(node.tagName)) return;
      if (setting.depth < DEEPEST_STRUCTURE) this.#element(node, setting);
      else this.#flatten(node, setting);
    } else if (setting.keepsSpace) {
      if (textOfNode(node)) this.#line.addVerbatim(runOf(textOfNode(node), setting));
    } else {
      this.#line.addText(runOf(textOfNode(node), setting));
    }
  }

  #element(element: Element, outer: Setting): void {
    const tag = element.tagName;
    const css = declarationsOf(element);
    const setting = this.#settingWithin(element, css, outer);
    const isBlock =
      BLOCK_TAGS.has(tag) ||
      LIST_TAGS.has(tag) ||
      PREFORMATTED_TAGS.has(tag) ||
      /^(h[1-6r]|blockquote)$/.test(tag) ||
      css.get('display') === 'block';
    // Inside <pre>, highlighters make each line a <div> or a table row.
    const breaksBlock = isBlock && !outer.code;
    if (breaksBlock) this.#endLine(outer);
    const id = attribute(element, 'id') ?? (tag === 'a' ? attribute(element, 'name') : undefined);
    const { anchor = (name: string) => (this.#linkTargets.has(name) ? name : undefined) } = this.surroundings;
    const anchorName = id && anchor(id);
    if (anchorName) this.#anchors.push(anchorName);

    const structure = breaksBlock ? this.#structure(element, setting) : undefined;
    if (structure) {
      for (const block of structure) this.#add(block);
      return;
    }
    if (tag === 'br') this.#line.addBreak(runOf('', setting));
    else if (tag === 'img') this.#picture(element, setting);
    else if (tag === 'input') this.#line.addText(runOf(inputText(element), setting));
    else if (tag === 'q') this.#line.addText(runOf('“', setting));
    for (const child of element.childNodes) this.#node(child, setting);
    if (tag === 'q') this.#line.addText(runOf('”', setting));
    if (tag === 'button' || tag === 'select') this.#line.addText(runOf(' ', outer));
    if (breaksBlock) this.#endLine(setting);
    else if (isBlock && tag !== 'td') this.#line.endLine(runOf('', setting));
  }

  /** The blocks of an element that holds others, or nothing if its content simply flows on. */
  #structure(element: Element, setting: Setting): Block[] | undefined {
    const blocksOf = (nodes: Node[]) => this.#blocksOf(nodes, setting);
    const tag = element.tagName;
    if (tag === 'hr') return [{ type: 'rule' }];
    if (LIST_TAGS.has(tag)) return readList(element, blocksOf);
    if (tag === 'table' && !isLayoutTable(element)) return readTable(element, blocksOf);
    if (tag !== 'blockquote') return undefined;
    const blocks = blocksOf(element.childNodes);
    return blocks.length > 0 ? [{ type: 'quote', blocks }] : [];
  }

  #settingWithin(element: Element, css: ReadonlyMap<string, string>, outer: Setting): Setting {
    const tag = element.tagName;
    const setting: Setting = { ...outer, depth: outer.depth + 1, style: styleWithin(element, css, outer.style) };
    const address = tag === 'a' ? attribute(element, 'href')?.trim() : undefined;
    if (address) setting.link = this.surroundings.link?.(address) ?? this.#resolve(address);
    if (/^h[1-6]$/.test(tag)) setting.headingLevel = Number(tag.slice(1));
    if (PREFORMATTED_TAGS.has(tag)) setting.code ??= codeLanguage(element);
    if (setting.code || tag === 'textarea' || css.get('white-space')?.startsWith('pre')) setting.keepsSpace = true;

    // On a table, `align` places the table and not its text.
    const align =
      tag === 'center'
        ? tag
        : (css.get('text-align') ?? (tag === 'table' ? 'left' : attribute(element, 'align')?.toLowerCase()));
    if (align) {
      const { align: _, ...look } = setting.look;
      setting.look = ALIGNMENTS.has(align) ? { ...look, align: align as Alignment } : look;
    }
    const direction = attribute(element, 'dir')?.toLowerCase();
    if (direction === 'rtl' || (direction === 'ltr' && outer.look.direction))
      setting.look = { ...setting.look, direction };
    if (tag === 'caption' || tag === 'figcaption') setting.look = { ...setting.look, role: 'caption' };
    return setting;
  }

  #resolve(address: string): string {
    const isResolvable = this.#base && !address.startsWith('#') && URL.canParse(address, this.#base);
    return isResolvable ? new URL(address, this.#base).href : address;
  }

  #picture(element: Element, setting: Setting): void {
    const picture = readPicture(element, (address) => {
      const load = this.surroundings.pictures?.(address);
      if (load) return { load };
      if (!/^cid:/i.test(address)) return { link: this.#resolve(address) };
      this.warnings.add('missing-picture', 'The text refers to a picture that is not in the file.');
      return {};
    });
    if (picture) this.#line.addVerbatim({ ...runOf('', setting), picture });
  }

  #flatten(element: Element, setting: Setting): void {
    this.warnings.add(
      'structure-simplified',
      `Elements nested more than ${DEEPEST_STRUCTURE} deep were read as plain text.`,
    );
    for (const node of allNodes({ ...element, childNodes: [element] }, ({ tagName }) => !NOT_CONTENT.has(tagName))) {
      if (!isElement(node)) this.#node(node, setting);
      else if (node.tagName === 'br' || BLOCK_TAGS.has(node.tagName)) this.#line.endLine(runOf('', setting));
    }
  }

  #endLine({ code, headingLevel, look }: Setting): void {
    const runs = this.#line.take();
    if (!hasContent(runs)) return;
    const { role: _, ...headingLook } = look;
    if (code) this.#add({ type: 'code', ...code, runs });
    else if (headingLevel) this.#add({ type: 'heading', level: headingLevel, ...headingLook, runs });
    else this.#add(paragraphOrImage({ type: 'paragraph', ...look, runs }));
  }

  #add(block: Block): void {
    if (this.#anchors.length > 0) block.anchors = this.#anchors.splice(0);
    this.#blocks.push(block);
  }
}

function runOf(text: string, { style, link }: Setting): Run {
  return { text, ...(style && { style }), ...(link && { link }) };
}

function codeLanguage(pre: Element): { language?: string } {
  const classes = [pre, ...pre.childNodes.filter(isElement)].map((element) => attribute(element, 'class')).join(' ');
  const language = /\blang(?:uage)?-([\w+#-]+)/.exec(classes)?.[1];
  return language ? { language } : {};
}

function inputText(input: Element): string {
  const type = attribute(input, 'type')?.toLowerCase() ?? 'text';
  if (type === 'checkbox' || type === 'radio') return attribute(input, 'checked') === undefined ? '☐ ' : '☒ ';
  const value = ['hidden', 'password', 'image', 'file'].includes(type) ? undefined : attribute(input, 'value');
  return value ? ` ${value} ` : '';
}
