import { icon } from '../chrome/icons.js';
import { make } from '../dom.js';
import type { Attachment } from '../events.js';
import type { Contents } from '../source/contents.js';

export function attachmentOf(contents: Contents, index: number): Attachment | undefined {
  const child = contents.children[index];
  const url = contents.addressOfMember(index + 1);
  return child && { attachment: index, name: child.name, ...(url && { url, form: 'html' }) };
}

export function attachmentList(contents: Contents, label: string): HTMLElement {
  const items = contents.children.map(({ name, size }, index) => {
    const href = attachmentOf(contents, index)?.url;
    const link = make(
      'a',
      { class: 'dm-attachment', 'data-attachment': index, href },
      icon('file'),
      make('bdi', {}, name),
      make('small', {}, sizeText(size)),
    );
    return make('li', {}, link);
  });
  return make('ul', { class: 'dm-attachments', 'aria-label': label }, ...items);
}

export function sizeText(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const value = bytes / 1000 ** power;
  return `${value.toLocaleString(undefined, { maximumFractionDigits: value < 10 ? 1 : 0 })} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}
