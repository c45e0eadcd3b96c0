// Takes a page apart, to say what it shows or to draw only some of that.
import { type Pdfium, PdfiumFile } from '../../../bytes/pdfium.js';
import { damaged } from '../../../model/errors.js';
import type { Omissions, PageSurvey, Pixels, Size } from '../../../model/pages.js';
import { appendPages } from '../../../render/pdf-editing.js';
import { drawPdfContent } from '../../../render/pdf-page.js';
import { holdsCentre } from '../layout/geometry.js';
import { letterOf } from '../layout/letters.js';
import { placeTheLost } from '../off-page.js';
import { paintedTexts } from '../painted-texts.js';
import { ocrNeed } from '../scans/need.js';
import { LINK_ANNOTATION } from './links.js';
import { boundsOf, OBJECT_TYPE } from './objects.js';
import { readPdfiumPage } from './page.js';
import { drawnWithout, objectsOn, picturesOn } from './unsearchable.js';

const [AS_DISPLAYED, FLATTENING_FAILED] = [0, 0];
/** A few are bullets or ligatures. With more, a phrase could be among them. */
const MOST_UNMAPPED = 0.02;

/** Lends `use` the page with its stamps, comments and form fields made part of its content, as their text then is. */
async function withAllAsContent<Result>(
  file: PdfiumFile,
  index: number,
  use: (file: PdfiumFile, index: number) => Result | Promise<Result>,
): Promise<Result> {
  const { engine } = file;
  if (!file.withPage(index, (page) => hasMoreThanLinks(engine, page))) return use(file, index);
  // This gives a look to the fields that were saved without one.
  drawPdfContent(file, index, { width: 1, height: 1 }, true);
  // In a copy the page has its own size and resources. Flattening would lose those that it inherits.
  const copy = await PdfiumFile.create();
  try {
    appendPages(copy, file, [index]);
    if (copy.withPage(0, (page) => engine.FPDFPage_Flatten(page, AS_DISPLAYED)) === FLATTENING_FAILED)
      throw damaged("A page's annotations are damaged.");
    copy.startEditing();
    return await use(copy, 0);
  } finally {
    copy.close();
  }
}

function hasMoreThanLinks(engine: Pdfium, page: number): boolean {
  return Array.from({ length: engine.FPDFPage_GetAnnotCount(page) }).some((_, index) => {
    const annotation = engine.FPDFPage_GetAnnot(page, index);
    const kind = engine.FPDFAnnot_GetSubtype(annotation);
    engine.FPDFPage_CloseAnnot(annotation);
    return kind !== LINK_ANNOTATION;
  });
}

export function surveyPage(own: PdfiumFile, ownIndex: number): Promise<PageSurvey> {
  return withAllAsContent(own, ownIndex, async (file, index) => {
    const content = await readPdfiumPage(file, index);
    const { glyphs } = content;
    placeTheLost(glyphs);
    for (const glyph of glyphs) glyph.letter = letterOf(glyph, ownIndex + 1);
    const hasPictures = picturesOn(file, index).length > 0;
    const unmapped = glyphs.filter(({ isUnmapped, text }) => isUnmapped || /[\p{Cc}\p{Co}]/u.test(text)).length;
    const seen = glyphs.filter(({ face }) => !face.invisible);
    const isScan = hasPictures && ocrNeed({ ...content, glyphs: seen }, 'auto') !== undefined;
    return {
      texts: paintedTexts(glyphs),
      hasPictures,
      isDoubtful: unmapped > 0 || seen.length < glyphs.length,
      isUnreadable: isScan || unmapped > Math.max(3, MOST_UNMAPPED * glyphs.length),
    };
  });
}

export function drawWithout(
  own: PdfiumFile,
  ownIndex: number,
  size: Size,
  { textAt = [], pictures }: Omissions,
): Promise<Pixels> {
  const lines = textAt.map(({ x, y, width, height }) => ({ left: x, top: y, right: x + width, bottom: y + height }));
  return withAllAsContent(own, ownIndex, (file, index) => {
    const texts = (lines.length > 0 ? objectsOn(file, index) : []).filter((object) => {
      const bounds = object.type === OBJECT_TYPE.text && boundsOf(file.engine, object);
      return bounds && lines.some((line) => holdsCentre(line, bounds) || holdsCentre(bounds, line));
    });
    return drawnWithout(file, index, size, [...texts, ...(pictures ? picturesOn(file, index) : [])]);
  });
}
