import type { StyleChanges } from '../../../model/building.js';
import type { Block } from '../../../model/document.js';
import type { Warnings } from '../../../model/warnings.js';
import type { NoteKind, SideText } from '../../flow/side-text.js';
import { TypedText } from '../../flow/typed-text.js';

/** Notes and boxes hold text like the body's, and a damaged file can make one hold itself. */
const DEEPEST_NESTING = 6;

const ATTRIBUTES: Record<number, keyof StyleChanges> = {
  8: 'italic',
  11: 'underline',
  12: 'bold',
  13: 'strike',
  14: 'underline',
};
const SCRIPTS: Record<number, 'super' | 'sub'> = { 5: 'super', 6: 'sub' };

/** The same in versions 5 and 6. */
export function attributeChange(attribute: number, isOn: boolean): StyleChanges {
  const [name, script] = [ATTRIBUTES[attribute], SCRIPTS[attribute]];
  return name ? { [name]: isOn } : script ? { script: isOn && script } : {};
}

/** Types `codes` into `text`. */
export type Typist = (codes: Buffer, text: TypedText, reading: Reading) => void;

export class Reading {
  #depth = 0;

  constructor(
    private readonly typist: Typist,
    readonly side: SideText,
    readonly warnings: Warnings,
  ) {}

  /** Damage costs only what follows it. */
  blocksOf(codes: Buffer): Block[] {
    if (this.#depth >= DEEPEST_NESTING) return [];
    const text = new TypedText();
    this.#depth++;
    this.warnings.sparing('The rest of a text', () => this.typist(codes, text, this));
    this.#depth--;
    return text.finish();
  }

  addNote(kind: NoteKind, codes: Buffer, text: TypedText): void {
    const { note, mark } = this.side.addNote(kind);
    text.add(mark);
    note.blocks = this.blocksOf(codes);
  }

  typeCharacter(character: string, text: TypedText): void {
    if (character === '\ufffd')
      this.warnings.add('invalid-characters', 'A character has no counterpart in Unicode, and shows as \ufffd.');
    text.type(character);
  }
}
