// Takes out the HTML that Outlook has wrapped in RTF ([MS-OXRTFEX] 2.2.3).
import type { Warnings } from '../../../model/warnings.js';
import { CHARACTERS, RtfHeader } from '../../word/rtf/header.js';
import { isGroup, isWord, parseRtf, type RtfNode } from '../../word/rtf/syntax.js';

interface State {
  font: number | undefined;
  /** What follows is only there to make the RTF look like the page. */
  isForRtfOnly: boolean;
  isInTag: boolean;
}

/** A tag is in the document's code page, whatever the font. */
const NO_FONT = -1;
const NOT_TEXT = /^(info|pict|object|pntext|listtext|fldinst|header|footer)$/;

export function htmlInRtf(rtf: Buffer, encoding: string | undefined, warnings: Warnings): string {
  const header = new RtfHeader(encoding);
  // Markup is in tags, so any "<" or "&" outside them is the text's own.
  const written = (text: string, { isInTag }: State) =>
    isInTag ? text : text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const htmlOf = (node: RtfNode, state: State): string => {
    if (isGroup(node)) {
      const isInTag = state.isInTag || node.name === 'htmltag';
      if (header.readGroup(node) || (node.name !== 'htmltag' && (node.isOptional || NOT_TEXT.test(node.name))))
        return '';
      const inner = { ...state, isInTag, ...(node.name === 'htmltag' && { isForRtfOnly: false }) };
      return node.nodes.map((child) => htmlOf(child, inner)).join('');
    }
    if (isWord(node)) {
      header.readWord(node);
      if (node.word === 'htmlrtf') state.isForRtfOnly = node.value !== 0;
      if (node.word === 'f') state.font = node.value;
    }
    if (state.isForRtfOnly) return '';
    if (typeof node === 'string') return written(header.decode(node, state.isInTag ? NO_FONT : state.font), state);
    if (isWord(node)) return node.word === 'par' ? '\n' : (CHARACTERS.get(node.word) ?? '');
    return 'unicode' in node ? written(node.unicode, state) : '';
  };
  const outermost: State = { font: undefined, isForRtfOnly: false, isInTag: false };
  return Array.from(parseRtf(rtf, warnings), (node) => htmlOf(node, outermost)).join('');
}
