import { symbolCharacter } from '../flow/symbols.js';

interface OpenField {
  instruction: string;
  inResult: boolean;
  link?: string | undefined;
}

/** Follows the fields that are open, which nest and may span paragraphs. Only their results are text. */
export class Fields {
  readonly #open: OpenField[] = [];

  begin(): void {
    this.#open.push({ instruction: '', inResult: false });
  }

  addInstruction(text: string): void {
    const field = this.#open.findLast(({ inResult }) => !inResult);
    if (field) field.instruction += text;
  }

  separate(): void {
    const field = this.#open.at(-1);
    if (field) Object.assign(field, { inResult: true, link: linkOfField(field.instruction) });
  }

  /** Returns the text of a field that shows a part of its instruction, and has no result. */
  end(): string {
    const field = this.#open.pop();
    return field && !field.inResult ? textOfField(field.instruction) : '';
  }

  get inInstruction(): boolean {
    return this.#open.some(({ inResult }) => !inResult);
  }

  /** A field inside another's instruction has a result too, which Word does not show. */
  get hidesText(): boolean {
    return this.#open.length > 1 && this.#open.slice(0, -1).some(({ inResult }) => !inResult);
  }

  get link(): string | undefined {
    return this.#open.findLast(({ link }) => link)?.link;
  }
}

function wordsOf(instruction: string): string[] {
  return [...instruction.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
}

export function linkOfField(instruction: string): string | undefined {
  const [name, ...words] = wordsOf(instruction);
  if (name?.toUpperCase() === 'REF' && words.includes('\\h')) return `#${words[0]}`;
  if (name?.toUpperCase() !== 'HYPERLINK') return undefined;
  const address = words.find((word, index) => !/^\\[a-z]$/.test(word) && !/^\\[lot]$/.test(words[index - 1] ?? ''));
  return withAnchor(address, words.includes('\\l') ? words[words.indexOf('\\l') + 1] : undefined);
}

export function withAnchor(address: string | undefined, anchor: string | undefined): string | undefined {
  return anchor ? `${address ?? ''}#${anchor}` : address;
}

/** How DOC and RTF store a word with its reading above it. */
const RUBY = /\\o(?:\\a\w)?\s*\(\\s\\(?:up|do)\s*\d+\((.*?)\)[,;](.*)\)/s;

export function textOfField(instruction: string): string {
  const [name = '', ...words] = wordsOf(instruction);
  switch (name.toUpperCase()) {
    case 'SYMBOL': {
      const font = words.includes('\\f') ? words[words.indexOf('\\f') + 1] : '';
      return symbolCharacter(font ?? '', Number(words[0]));
    }
    case 'MACROBUTTON':
    case 'GOTOBUTTON':
      return instruction.replace(/^\s*\S+\s+\S+/, '').trim();
    case 'EQ': {
      const [, reading, base] = RUBY.exec(instruction) ?? [];
      return base ? `${base} (${reading})` : instruction.replace(/^\s*\S+|\\\* *\S+|\\[a-z]+\d*/gi, '').trim();
    }
    default:
      return '';
  }
}

export function checkBox(isChecked: boolean | undefined): string {
  return isChecked ? '☒' : '☐';
}
