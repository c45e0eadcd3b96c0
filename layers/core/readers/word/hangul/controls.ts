// What Hangul's three formats put into a paragraph besides its text.
import type { Block } from '../../../model/document.js';
import { commentBlock, type SideText } from '../../flow/side-text.js';
import type { TypedText } from '../../flow/typed-text.js';

export type Aside = 'header' | 'footer' | 'footnote' | 'endnote' | 'comment';

/** Anything that is no `Aside`, such as a table or a text box, follows the paragraph. */
export function placeControl(kind: Aside | undefined, blocksOf: () => Block[], text: TypedText, side: SideText): void {
  if (kind === 'footnote' || kind === 'endnote') {
    const { note, mark } = side.addNote(kind);
    text.add(mark);
    note.blocks = blocksOf();
  } else if (kind === 'comment') side.comments.push(commentBlock({}, blocksOf()));
  else if (kind) side.addMargin(kind, blocksOf());
  else text.float(blocksOf());
}

/** The controls that stand for one character. */
export const CHARACTERS: Record<number, string> = { 9: '\t', 10: '\n', 24: '-', 30: '\xa0', 31: ' ' };
