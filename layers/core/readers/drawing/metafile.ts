import { WESTERN } from '../../bytes/code-pages.js';
import { readAll, type Source } from '../../bytes/source.js';
import { inPieces, paragraphsOf } from '../../model/building.js';
import type { Document } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import { Warnings } from '../../model/warnings.js';
import { type DrawnText, drawnText, isEnhanced, PLACEABLE } from './metafile-text.js';

const PIXELS_IN_AN_INCH = 96;
const EMF_HEADER = { frame: 24, descriptionLength: 60, description: 64, unitsInAnInch: 2540 };

export async function read(source: Source): Promise<Document> {
  const picture = await readAll(source);
  const warnings = new Warnings();
  const { texts, hasBareGlyphs, isWhole } = drawnText(picture, WESTERN);
  if (hasBareGlyphs)
    warnings.add('no-unicode-map', 'Some text is drawn by the numbers of its glyphs, and is left out.');
  if (!isWhole) warnings.add('damaged-part', 'The metafile is damaged or cut short.');
  const size = sizeOf(picture);
  const start = isEnhanced(picture) ? picture.readUInt32LE(EMF_HEADER.description) : 0;
  const end = start && start + 2 * picture.readUInt32LE(EMF_HEADER.descriptionLength);
  const [application, title] = picture.toString('utf16le', start, end).split('\0');
  const sections = [...inPieces('image', linesOf(texts).flatMap(paragraphsOf))];
  if (size && sections[0]) sections[0].size = { ...size, unit: 'px' };
  const drawing = { load: async () => picture };
  return { metadata: withoutBlanks({ title, application, ...size, custom: {} }), warnings, sections, drawing };
}

function sizeOf(picture: Buffer): { width: number; height: number } | undefined {
  const isPlaceable = picture.readUInt32LE() === PLACEABLE.key;
  if (!isPlaceable && !isEnhanced(picture)) return undefined;
  const edge = (index: number) =>
    isPlaceable ? picture.readInt16LE(6 + 2 * index) : picture.readInt32LE(EMF_HEADER.frame + 4 * index);
  const scale = PIXELS_IN_AN_INCH / (isPlaceable ? picture.readUInt16LE(14) || 1440 : EMF_HEADER.unitsInAnInch);
  const [width = 0, height = 0] = [0, 1].map((axis) => Math.round(Math.abs(edge(axis + 2) - edge(axis)) * scale));
  return width > 0 && height > 0 ? { width, height } : undefined;
}

/** Programs draw a line in pieces, down to single letters, and a shadow as the same text again. */
function linesOf(texts: DrawnText[]): string[] {
  const lines: string[] = [];
  let last: DrawnText | undefined;
  for (const next of texts) {
    const text = next.text.replace(/[\0-\x08\x0e-\x1f]/g, '');
    const size = Math.max(next.size, last?.size ?? 0);
    if (last && next.text === last.text && text.length > 1 && Math.hypot(next.x - last.x, next.y - last.y) < size / 5)
      continue;
    if (last && Math.abs(next.y - last.y) <= size / 3 && next.x > last.x) {
      const gap = next.x - last.x - (last.width ?? 0.6 * last.size * last.text.length);
      const isSpaced = /\s$/.test(last.text) || /^\s/.test(text);
      lines[lines.length - 1] += (gap > 1.5 * size ? '\t' : gap > size / 6 && !isSpaced ? ' ' : '') + text;
    } else lines.push(text);
    last = next;
  }
  return lines;
}
