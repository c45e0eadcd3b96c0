// Warnings about what a page's text may not be true to.
import { warnOf } from '../../model/fidelity.js';
import type { Warnings } from '../../model/warnings.js';
import { hasVerticalText } from './layout/directions.js';
import type { PageContent } from './page-content.js';

/** Every reader has these, or fonts with the same measures (ISO 32000, 9.6.2.2). */
const STANDARD_FONTS = /^(Times|Helvetica|Courier|Symbol|ZapfDingbats|Arial)/;

export function warnOfFidelity(
  { glyphs, fonts, hasMarks, isCrowded }: PageContent,
  page: number,
  warnings: Warnings,
): void {
  if (glyphs.length === 0 && hasMarks)
    warnings.add(
      'no-text-layer',
      'A page has no text, only a scan or a drawing. Set the option ocr to auto to read it.',
      page,
    );
  if (glyphs.some(({ isUnmapped }) => isUnmapped))
    warnings.add('no-unicode-map', 'A font does not say which characters it draws, so some text may be wrong.', page);
  if (hasVerticalText(glyphs)) warnOf(warnings, 'vertical-text', page);
  if (isCrowded) warnOf(warnings, 'too-many-shapes', page);
  if (fonts.some(({ isType3 }) => isType3)) {
    warnings.add(
      'type3-font',
      'Some text is in a Type 3 font, whose glyphs are drawings. Its characters and its size may be wrong.',
      page,
    );
  }
  for (const name of new Set(
    fonts.filter((font) => !font.embedded && !STANDARD_FONTS.test(font.name)).map((font) => font.name),
  )) {
    warnings.add('missing-font', `The font ${name} is not in the file, so another is drawn in its place.`, page);
  }
}
