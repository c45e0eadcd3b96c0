// The tables at the head of an RTF file, and text in the code pages that they give.
import { codePageOfCharset, decodeCodePage, MAC_ROMAN, WESTERN } from '../../../bytes/code-pages.js';
import { decode } from '../../../bytes/encodings.js';
import { rgb } from '../../../model/colors.js';
import { formatOfStyleName, isCodeStyleName, type ParagraphFormat } from '../../flow/paragraphs.js';
import { NON_BREAKING_HYPHEN } from '../conventions.js';
import { type Group, groupsIn, isGroup, isWord, type RtfNode, valueIn, type Word } from './syntax.js';

interface RtfFont {
  name: string;
  codePage?: number | undefined;
  isSymbol?: boolean;
}

/** Control words that stand for a character. */
export const CHARACTERS = new Map(
  Object.entries({
    tab: '\t',
    line: '\n',
    page: '\n',
    column: '\n',
    emdash: '—',
    endash: '–',
    emspace: '\u2003',
    enspace: '\u2002',
    qmspace: '\u2005',
    bullet: '•',
    lquote: '‘',
    rquote: '’',
    ldblquote: '“',
    rdblquote: '”',
    zwj: '\u200d',
    zwnj: '\u200c',
    ltrmark: '\u200e',
    rtlmark: '\u200f',
    '~': '\u00a0',
    _: NON_BREAKING_HYPHEN,
  }),
);

const CHARACTER_SETS = new Map(Object.entries({ mac: MAC_ROMAN, pc: 437, pca: 850 }));
const SYMBOL_CHARSET = 2;
const UTF_8 = 65001;

export class RtfHeader {
  readonly fonts = new Map<number | undefined, RtfFont>();
  readonly colors: (string | undefined)[] = [];
  readonly paragraphStyles = new Map<number, ParagraphFormat>();
  readonly codeStyles = new Set<number>();
  reviewers: string[] = [];
  defaultFont: number | undefined;
  codePage: number | undefined;

  constructor(private readonly chosenEncoding: string | undefined) {}

  readWord({ word, value }: Word): void {
    if (word === 'deff') this.defaultFont = value;
    else if (word === 'ansicpg' && value) this.codePage = value;
    else if (CHARACTER_SETS.has(word)) this.codePage = CHARACTER_SETS.get(word);
  }

  /** Returns whether the group was one of the tables. */
  readGroup(group: Group): boolean {
    if (group.name === 'fonttbl')
      this.#readFonts(group.nodes.flatMap((node) => (isGroup(node) ? [...node.nodes, ';'] : node)));
    else if (group.name === 'colortbl') this.#readColors(group);
    else if (group.name === 'stylesheet') this.#readStyles(groupsIn(group));
    else if (group.name === 'revtbl') this.reviewers = groupsIn(group).map((one) => this.#entryName(one));
    else return false;
    return true;
  }

  decode(text: string, fontNumber = this.defaultFont): string {
    const font = this.fonts.get(fontNumber);
    if (font?.isSymbol) return text.replace(/[!-\xff]/g, (byte) => String.fromCharCode(0xf000 + byte.charCodeAt(0)));
    return this.#decode(text, font?.codePage);
  }

  /** The text in a group, without what its optional groups hold. */
  textOf(group: Group | undefined, font?: number): string {
    let current = font;
    const textOfNode = (node: RtfNode): string => {
      if (typeof node === 'string') return current === undefined ? this.#decode(node) : this.decode(node, current);
      if (isGroup(node)) return node.isOptional ? '' : this.textOf(node, current);
      if (!isWord(node)) return 'unicode' in node ? node.unicode : '';
      if (node.word === 'f') current = node.value;
      return node.word === 'par' ? '\n' : (CHARACTERS.get(node.word) ?? '');
    };
    // A group with a Unicode twin gives that.
    const [twin] = group?.name === 'upr' ? groupsIn(group, 'ud') : [];
    return (twin ?? group)?.nodes.map(textOfNode).join('') ?? '';
  }

  #decode(text: string, ofFont?: number): string {
    if (!/[\x80-\xff]/.test(text)) return text;
    const bytes = Buffer.from(text, 'latin1');
    const isWestern = (ofFont ?? this.codePage ?? WESTERN) === WESTERN;
    // Programs that know no better call every code page Western.
    if (isWestern && this.chosenEncoding) return decode(bytes, this.chosenEncoding);
    return decodeCodePage(bytes, this.codePage === UTF_8 && isWestern ? UTF_8 : (ofFont ?? this.codePage ?? WESTERN));
  }

  #entryName(group: Group): string {
    return this.textOf({ ...group, nodes: group.nodes.filter((node) => !isWord(node)) })
      .replace(/;\s*$/, '')
      .trim();
  }

  /** Each font may have a group of its own, or only end in a semicolon. */
  #readFonts(nodes: RtfNode[]): void {
    let font: RtfFont | undefined;
    for (const node of nodes) {
      if (isWord(node) && node.word === 'f') {
        font = { name: '' };
        this.fonts.set(node.value, font);
      } else if (font && isWord(node)) {
        if (node.word === 'fcharset')
          Object.assign(font, { codePage: codePageOfCharset(node.value), isSymbol: node.value === SYMBOL_CHARSET });
        if (node.word === 'cpg' && node.value) font.codePage = node.value;
      } else if (font && !isGroup(node)) {
        const [name = '', after] = (
          typeof node === 'string' ? this.#decode(node, font.codePage) : 'unicode' in node ? node.unicode : ''
        ).split(';');
        font.name = after === undefined ? font.name + name : (font.name + name).trim();
        if (after !== undefined) font = undefined;
      }
    }
  }

  #readColors({ nodes }: Group): void {
    let channels: Record<string, number | undefined> = {};
    for (const node of nodes) {
      if (isWord(node)) channels[node.word] = node.value;
      for (const _ of (typeof node === 'string' && node.match(/;/g)) || []) {
        const { red, green = 0, blue = 0 } = channels;
        this.colors.push(red === undefined ? undefined : rgb(red, green, blue));
        channels = {};
      }
    }
  }

  /** The text repeats a style's formatting wherever it is used, so only what the style means is read. */
  #readStyles(styles: Group[]): void {
    for (const style of styles) {
      const name = this.#entryName(style);
      const [paragraph, character, outlineLevel] = [
        valueIn(style, 's'),
        valueIn(style, 'cs'),
        valueIn(style, 'outlinelevel'),
      ];
      if (character !== undefined && isCodeStyleName(name)) this.codeStyles.add(character);
      if (paragraph !== undefined) this.paragraphStyles.set(paragraph, { outlineLevel, ...formatOfStyleName(name) });
    }
  }
}
