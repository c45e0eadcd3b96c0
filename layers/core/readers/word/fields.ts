import { child, elements, type XmlElement } from '../../bytes/xml.js';
import { numberSetting, toggle } from './markup.js';

/** Follows the fields that are open, which nest and may span paragraphs. Only their results are text. */
export class Fields {
  readonly #open: { instruction: string; inResult: boolean; link?: string | undefined }[] = [];

  /** Takes a `w:fldChar`. Returns the value of a check box or drop-down, which has no result text. */
  mark(marker: XmlElement): string {
    const type = marker.attributes['w:fldCharType'];
    const field = this.#open.at(-1);
    if (type === 'begin') {
      const value = this.hidesText ? '' : formValue(child(marker, 'w:ffData'));
      this.#open.push({ instruction: '', inResult: false });
      return value;
    }
    if (type === 'end') this.#open.pop();
    else if (field) Object.assign(field, { inResult: true, link: linkOfField(field.instruction) });
    return '';
  }

  addInstruction(text: string): void {
    const field = this.#open.at(-1);
    if (field) field.instruction += text;
  }

  /** A field inside another's instruction has a result too, which Word does not show. */
  get hidesText(): boolean {
    return this.#open.length > 1 && this.#open.slice(0, -1).some(({ inResult }) => !inResult);
  }

  get link(): string | undefined {
    return this.#open.findLast(({ link }) => link)?.link;
  }
}

export function linkOfField(instruction: string): string | undefined {
  const [name, ...words] = [...instruction.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
  if (name?.toUpperCase() === 'REF' && words.includes('\\h')) return `#${words[0]}`;
  if (name?.toUpperCase() !== 'HYPERLINK') return undefined;
  const address = words.find((word, index) => !/^\\[a-z]$/.test(word) && !/^\\[lot]$/.test(words[index - 1] ?? ''));
  return withAnchor(address, words.includes('\\l') ? words[words.indexOf('\\l') + 1] : undefined);
}

export function withAnchor(address: string | undefined, anchor: string | undefined): string | undefined {
  return anchor ? `${address ?? ''}#${anchor}` : address;
}

function formValue(form: XmlElement | undefined): string {
  const checkBox = child(form, 'w:checkBox');
  if (checkBox) return (toggle(checkBox, 'w:checked') ?? toggle(checkBox, 'w:default')) ? '☒' : '☐';
  const dropDown = child(form, 'w:ddList');
  const chosen = numberSetting(dropDown, 'w:result') ?? numberSetting(dropDown, 'w:default') ?? 0;
  return elements(dropDown, 'w:listEntry')[chosen]?.attributes['w:val'] ?? '';
}
