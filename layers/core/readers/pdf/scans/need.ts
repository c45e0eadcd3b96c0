// Whether a PDF's page needs OCR.
import type { Settings } from '../../../model/options.js';
import { heightOf, widthOf } from '../layout/geometry.js';
import type { PageContent } from '../page-content.js';

/** A scan may have been stamped with a number, or a line about its filing. */
const MOST_STAMPED_GLYPHS = 200;

/** `instead` of the page's own text, or `beside` it. */
export function ocrNeed(content: PageContent, mode: Settings['ocr']): 'instead' | 'beside' | undefined {
  const { glyphs, pictures, width, height, hasMarks } = content;
  if (mode === 'off' || !hasMarks) return undefined;
  const unreadable = glyphs.filter(({ text, isUnmapped }) => isUnmapped || /[\p{Cc}\p{Co}\ufffd]/u.test(text)).length;
  if (mode === 'always' || glyphs.length === 0 || unreadable > glyphs.length / 2) return 'instead';
  const covered = pictures.reduce((sum, picture) => sum + widthOf(picture) * heightOf(picture), 0);
  const isStamp = glyphs.length <= MOST_STAMPED_GLYPHS && glyphs.every(({ face }) => !face.invisible);
  return isStamp && covered > 0.7 * width * height ? 'beside' : undefined;
}
