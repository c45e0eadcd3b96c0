// The objects of a page that could show words which are no text.
import { floatsFrom, type Pdfium, type PdfiumFile, withMemory } from '../../../bytes/pdfium.js';
import { channelsOf } from '../../../model/colors.js';
import { type Pixels, pixelSize, type Size, scaleWithin } from '../../../model/pages.js';
import { drawPdfContent, pdfPage } from '../../../render/pdf-page.js';
import { heightOf, widthOf } from '../layout/geometry.js';
import { SEGMENT } from './graphics.js';
import { boundsOf, fillColorOf, OBJECT_TYPE, objectsOf, type PageObject, shownPlacing } from './objects.js';

/** A rounded panel has this many segments at most, and no letter of so few is this large. */
const [SEGMENTS_OF_A_PANEL, SHORTEST_PANEL_POINTS] = [20, 80];
/** PDFium says this of a shape that is filled with tiles, and so of one that is really grey. */
const PATTERN_GREY = '#bfbfbf';
const PROBE_PIXELS = 1_000_000;

export function objectsOn(file: PdfiumFile, index: number): PageObject[] {
  return file.withPage(index, (page) => objectsOf(file.engine, page, shownPlacing(file.engine, page)));
}

export function drawnWithout(file: PdfiumFile, index: number, size: Size, omitted: PageObject[]): Pixels {
  for (const { handle } of omitted) file.engine.FPDFPageObj_SetIsActive(handle, false);
  try {
    return drawPdfContent(file, index, size, false);
  } finally {
    for (const { handle } of omitted) file.engine.FPDFPageObj_SetIsActive(handle, true);
  }
}

export function picturesOn(file: PdfiumFile, index: number): PageObject[] {
  const { engine } = file;
  const objects = objectsOn(file, index);
  const greys = new Set(
    objects.filter(({ type, handle }) => type === OBJECT_TYPE.path && fillColorOf(engine, handle) === PATTERN_GREY),
  );
  const areTiled =
    greys.size > 0 &&
    showsMoreThanGrey(
      file,
      index,
      objects.filter((object) => !greys.has(object)),
    );
  return objects.filter((object) => (areTiled && greys.has(object)) || isPicture(engine, object));
}

function showsMoreThanGrey(file: PdfiumFile, index: number, others: PageObject[]): boolean {
  const { size } = pdfPage(file, index);
  const { data } = drawnWithout(file, index, pixelSize(size, scaleWithin(size, PROBE_PIXELS, PROBE_PIXELS)), others);
  const [grey = 0] = channelsOf(PATTERN_GREY);
  return data.some((sample) => sample < grey - 2);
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
