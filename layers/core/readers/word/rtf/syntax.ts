// RTF's groups, control words and text.

import { damaged } from '../../../model/errors.js';
import type { Warnings } from '../../../model/warnings.js';

export interface Word {
  word: string;
  value?: number;
}

export interface Group {
  /** Its first control word, which may make it a destination. */
  name: string;
  /** It begins with "\*": a reader that does not know it must pass over it. */
  isOptional: boolean;
  nodes: RtfNode[];
}

/** A string is bytes, one to a character, in the code page of whichever font is in force. */
export type RtfNode = Group | Word | string | { unicode: string } | { binary: Buffer };

export function isGroup(node: RtfNode): node is Group {
  return typeof node !== 'string' && 'nodes' in node;
}

export function isWord(node: RtfNode): node is Word {
  return typeof node !== 'string' && 'word' in node;
}

export function groupsIn(parent: Group | undefined, name?: string): Group[] {
  return (parent?.nodes ?? []).filter(isGroup).filter((group) => name === undefined || group.name === name);
}

/** At any depth, but not inside another of that name. */
export function groupsBelow(parent: Group | undefined, name: string): Group[] {
  return groupsIn(parent).flatMap((group) => (group.name === name ? group : groupsBelow(group, name)));
}

/** Of a control word directly in the group. One with no number gives 1. */
export function valueIn(group: Group | undefined, word: string): number | undefined {
  const found = group?.nodes.findLast((node): node is Word => isWord(node) && node.word === word);
  return found && (found.value ?? 1);
}

export function bytesIn({ nodes }: Group): Buffer {
  const binary = nodes.flatMap((node) => (typeof node !== 'string' && 'binary' in node ? node.binary : []));
  if (binary.length > 0) return Buffer.concat(binary);
  return Buffer.from(
    nodes
      .filter((node) => typeof node === 'string')
      .join('')
      .replace(/[^\da-f]+/gi, ''),
    'hex',
  );
}

const TOKEN = /\\([a-zA-Z]+)(-?\d+)? ?|\\'([\da-fA-F]{2})|\\(.)|([{}])|([^\\{}\r\n\0]+)|[\r\n\0]+|\\/sy;
/** Some writers put formatting before these. */
const DESTINATIONS = /^(pict|footnote|field|fldinst|fldrslt|object|listtext|pntext)$/;
const STAND_INS = /^([~_-]|e[mn](dash|space)|bullet|[lr](dbl)?quote)$/;
const DEEPEST_NESTING = 1000;

/** What the document's outermost group holds, one node at a time. */
export function* parseRtf(bytes: Buffer, warnings: Warnings): Generator<RtfNode> {
  const source = bytes.toString('latin1');
  const token = new RegExp(TOKEN);
  token.lastIndex = source.indexOf('{') + 1;
  const root: Group = { name: 'rtf', isOptional: false, nodes: [] };
  // How many characters stand in for each Unicode one, which a group inherits.
  const open = [{ group: root, fallbacks: 1 }];
  let top = open[0] as (typeof open)[number];
  let toSkip = 0;
  let isClosed = false;
  const addText = (text: string) => {
    const { nodes } = top.group;
    const kept = toSkip > 0 ? text.slice(toSkip) : text;
    toSkip = Math.max(0, toSkip - text.length);
    if (typeof nodes.at(-1) === 'string') nodes[nodes.length - 1] += kept;
    else if (kept) nodes.push(kept);
  };

  for (let match = token.exec(source); match; match = token.exec(source)) {
    const [, word, digits, hex, symbol, brace, text] = match;
    const { group } = top;
    if (text !== undefined) addText(text);
    else if (hex !== undefined) addText(String.fromCharCode(Number.parseInt(hex, 16)));
    else if (symbol === '\\' || symbol === '{' || symbol === '}') addText(symbol);
    else if (symbol === '*') group.isOptional ||= group.nodes.length === 0;
    else if (word === 'bin') {
      const start = token.lastIndex;
      token.lastIndex += Math.max(0, Number(digits ?? 0));
      group.nodes.push({ binary: bytes.subarray(start, token.lastIndex) });
    } else if (word === 'uc') top.fallbacks = Number(digits ?? 1);
    else if (word === 'u' && digits) {
      group.nodes.push({
        unicode:
          Number(digits) > 0xffff && Number(digits) <= 0x10ffff
            ? String.fromCodePoint(+digits)
            : String.fromCharCode(+digits),
      });
      toSkip = top.fallbacks;
    } else if (word ?? symbol) {
      // Writers that give no stand-in at all go straight on with a control word, which must not be taken for one.
      const name = word ?? (symbol === '\n' || symbol === '\r' ? 'par' : (symbol as string));
      if (group.nodes.length === 0 || (DESTINATIONS.test(name) && group.nodes.every(isWord))) group.name = name;
      if (toSkip === 0 || !STAND_INS.test(name))
        group.nodes.push(digits === undefined ? { word: name } : { word: name, value: Number(digits) });
      toSkip = 0;
    } else if (brace === '{') {
      if (open.length > DEEPEST_NESTING) throw damaged(`The RTF nests more than ${DEEPEST_NESTING} deep.`);
      top = { group: { name: '', isOptional: false, nodes: [] }, fallbacks: top.fallbacks };
      open.push(top);
      group.nodes.push(top.group);
      toSkip = 0;
    } else if (brace === '}') {
      toSkip = 0;
      if (open.length > 1) open.pop();
      else isClosed = true;
      top = open.at(-1) ?? top;
      if (open.length === 1) yield* root.nodes.splice(0);
      // A brace too many would end the document early, and mail programs leave junk after its real end.
      if (isClosed && open.length === 1 && !/^[^\0]*?[\\}]/.test(source.slice(token.lastIndex, token.lastIndex + 4096)))
        return;
    }
    if (word === 'par' && open.length === 1) yield* root.nodes.splice(0);
  }
  yield* root.nodes;
  if (!isClosed) warnings.add('damaged-part', 'The RTF breaks off before its end.');
}
