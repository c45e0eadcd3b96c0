import { type Pdfium, withMemory } from '../../../bytes/pdfium.js';
import type { Point } from '../layout/geometry.js';
import { addEdge, addOutlines, type Outline } from '../outlines.js';
import type { Graphics } from '../page-content.js';
import { boundsOf, fillColorOf, OBJECT_TYPE, type PageObject, placingWithin } from './objects.js';

export const SEGMENT = { curve: 1, move: 2 };
const MOST_SEGMENTS = 5000;
/** A page with more is a map or a plot, and no grid among them could be told from the rest. */
const MOST_PATHS = 20_000;

export function readGraphics(engine: Pdfium, objects: PageObject[]): Graphics {
  const graphics: Graphics = { rules: [], fills: [], shapes: [] };
  const paths = objects.filter(({ type }) => type === OBJECT_TYPE.path);
  withMemory(engine, 8, (scratch) => {
    for (const path of paths.slice(0, MOST_PATHS)) addPath(engine, path, scratch, graphics);
  });
  return { ...graphics, isCrowded: paths.length > MOST_PATHS };
}

function addPath(engine: Pdfium, path: PageObject, scratch: number, graphics: Graphics): void {
  const { direct } = engine;
  direct.FPDFPath_GetDrawMode(path.handle, scratch, scratch + 4);
  const [fillMode, isStroked] = engine.pdfium.HEAP32.subarray(scratch >> 2, (scratch >> 2) + 2);
  const color = fillMode ? fillColorOf(engine, path.handle) : undefined;
  if (!color && !isStroked) return;
  if (direct.FPDFPath_CountSegments(path.handle) > MOST_SEGMENTS) {
    graphics.shapes.push(boundsOf(engine, path));
    return;
  }
  addOutlines(outlinesOf(engine, path, scratch), { color, isStroked: Boolean(isStroked) }, graphics);
}

function outlinesOf(engine: Pdfium, path: PageObject, scratch: number): Outline[] {
  const { direct } = engine;
  const place = placingWithin(engine, path);
  const outlines: Outline[] = [];
  let previous: Point | undefined;
  for (let index = 0, count = direct.FPDFPath_CountSegments(path.handle); index < count; index++) {
    const segment = direct.FPDFPath_GetPathSegment(path.handle, index);
    const type = direct.FPDFPathSegment_GetType(segment);
    direct.FPDFPathSegment_GetPoint(segment, scratch, scratch + 4);
    const floats = engine.pdfium.HEAPF32;
    const point = place(floats[scratch >> 2] as number, floats[(scratch >> 2) + 1] as number);
    const outline = outlines.at(-1);
    if (type === SEGMENT.move || !outline || !previous) {
      outlines.push({ edges: [], isSquare: true });
    } else {
      addEdge(outline, previous, point, type === SEGMENT.curve);
    }
    previous = point;
  }
  return outlines;
}
