import { drawnText } from '../drawing/metafile-text.js';

/** The text that a metafile draws. For an object that is shown as an icon, that is its caption, in one line or several. */
export function iconCaption(picture: Buffer, codePage: number): string | undefined {
  const lines = drawnText(picture, codePage).texts.map(({ text }) => text);
  return lines.length <= 3 ? lines.join('').replaceAll('\0', '') : undefined;
}
