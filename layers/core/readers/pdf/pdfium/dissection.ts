// Takes a page apart, to say what it shows or to draw only some of that.
import { floatsFrom, type Pdfium, PdfiumFile, withMemory } from '../../../bytes/pdfium.js';
import { damaged } from '../../../model/errors.js';
import type { Omissions, PageSurvey, Pixels, Size } from '../../../model/pages.js';
import { appendPages } from '../../../render/pdf-editing.js';
import { drawPdfContent } from '../../../render/pdf-page.js';
import { heightOf, holdsCentre, widthOf } from '../layout/geometry.js';
import { letterOf } from '../layout/letters.js';
import { placeTheLost } from '../off-page.js';
import { paintedTexts } from '../painted-texts.js';
import { ocrNeed } from '../scans/need.js';
import { SEGMENT } from './graphics.js';
import { LINK_ANNOTATION } from './links.js';
import { boundsOf, OBJECT_TYPE, objectsOf, type PageObject, shownPlacing } from './objects.js';
import { readPdfiumPage } from './page.js';

const [AS_DISPLAYED, FLATTENING_FAILED] = [0, 0];
/** A few are bullets or ligatures. With more, a phrase could be among them. */
const MOST_UNMAPPED = 0.02;
/** A rounded panel has this many segments at most, and no letter of so few is this large. */
const [SEGMENTS_OF_A_PANEL, SHORTEST_PANEL_POINTS] = [20, 80];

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
    const hasPictures = objectsOn(file, index).some((object) => isPicture(file.engine, object));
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
    const { engine } = file;
    const omitted = objectsOn(file, index).filter((object) => {
      if (object.type !== OBJECT_TYPE.text) return pictures && isPicture(engine, object);
      const bounds = lines.length > 0 && boundsOf(engine, object);
      return bounds && lines.some((line) => holdsCentre(line, bounds) || holdsCentre(bounds, line));
    });
    for (const { handle } of omitted) engine.FPDFPageObj_SetIsActive(handle, false);
    try {
      return drawPdfContent(file, index, size, false);
    } finally {
      for (const { handle } of omitted) engine.FPDFPageObj_SetIsActive(handle, true);
    }
  });
}

function objectsOn(file: PdfiumFile, index: number): PageObject[] {
  return file.withPage(index, (page) => objectsOf(file.engine, page, shownPlacing(file.engine, page)));
}

/** An image, or a path that could be a letter: logos and signatures are text turned into outlines. */
function isPicture(engine: Pdfium, object: PageObject): boolean {
  if (object.type !== OBJECT_TYPE.path) return object.type === OBJECT_TYPE.image;
  const { direct } = engine;
  const count = direct.FPDFPath_CountSegments(object.handle);
  const isFilled = withMemory(
    engine,
    8,
    (at) => direct.FPDFPath_GetDrawMode(object.handle, at, at + 4) && engine.pdfium.HEAP32[at >> 2],
  );
  let [outlines, corners, isPlain, last] = [0, 0, true, [0, 0]];
  for (let index = 0; index < count && (isPlain || count <= SEGMENTS_OF_A_PANEL); index++) {
    const segment = direct.FPDFPath_GetPathSegment(object.handle, index);
    const type = direct.FPDFPathSegment_GetType(segment);
    const point = floatsFrom(engine, 2, (at) => direct.FPDFPathSegment_GetPoint(segment, at, at + 4)) ?? last;
    const isSloped = point.every((value, axis) => Math.abs(value - (last[axis] as number)) > 0.01);
    [outlines, corners] = type === SEGMENT.move ? [outlines + 1, 1] : [outlines, corners + 1];
    if (type !== SEGMENT.move && (type === SEGMENT.curve || isSloped || (isFilled && corners > 5))) isPlain = false;
    last = point;
  }
  if (isPlain) return false;
  const bounds = boundsOf(engine, object);
  const isPanel =
    outlines === 1 &&
    count <= SEGMENTS_OF_A_PANEL &&
    Math.max(widthOf(bounds), heightOf(bounds)) > SHORTEST_PANEL_POINTS;
  // The joints of a table's borders are tiny polygons.
  return !isPanel && Math.min(widthOf(bounds), heightOf(bounds)) > 1.5;
}
