import { floatsFrom, type Pdfium, textFrom, withMemory } from '../../../bytes/pdfium.js';
import { rgb } from '../../../model/colors.js';
import { mapped, type Point, type Rect } from '../layout/geometry.js';
import { ARTIFACT, UNMARKED } from '../page-content.js';

export const OBJECT_TYPE = { text: 1, path: 2, image: 3, form: 5 };

export type Placing = (x: number, y: number) => Point;

export interface PageObject {
  handle: number;
  type: number;
  /** Its index on the page, and then in each form that it lies in. It outlives the handle. */
  path: number[];
  /** From the coordinates of its page or form to those of the page as it is shown. */
  place: Placing;
  /** The mark of the form that it lies in. */
  outerMark: number;
}

/** Cropped, turned, and with y running down. */
export function shownPlacing(engine: Pdfium, page: number): Placing {
  const [left = 0, top = 0, right = 0, bottom = 0] =
    floatsFrom(engine, 4, (address) => engine.FPDF_GetPageBoundingBox(page, address)) ?? [];
  const quarterTurns = engine.FPDFPage_GetRotation(page);
  if (quarterTurns === 1) return (x, y) => [y - bottom, x - left];
  if (quarterTurns === 2) return (x, y) => [right - x, y - bottom];
  return quarterTurns === 3 ? (x, y) => [top - y, right - x] : (x, y) => [x - left, top - y];
}

export function matrixOf(engine: Pdfium, handle: number): number[] {
  return floatsFrom(engine, 6, (address) => engine.direct.FPDFPageObj_GetMatrix(handle, address)) ?? [1, 0, 0, 1, 0, 0];
}

/** From an object's own coordinates. */
export function placingWithin(engine: Pdfium, { handle, place }: PageObject): Placing {
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = matrixOf(engine, handle);
  return (x, y) => place(a * x + c * y + e, b * x + d * y + f);
}

/** In the order of painting, with forms taken apart. */
export function objectsOf(engine: Pdfium, page: number, place: Placing): PageObject[] {
  const { direct } = engine;
  const objects: PageObject[] = [];
  const add = (handle: number, path: number[], around: Pick<PageObject, 'place' | 'outerMark'>) => {
    const object = {
      handle,
      type: direct.FPDFPageObj_GetType(handle),
      path,
      place: around.place,
      outerMark: around.outerMark,
    };
    if (object.type !== OBJECT_TYPE.form) return void objects.push(object);
    const within = { place: placingWithin(engine, object), outerMark: markOf(engine, object) };
    for (let index = 0, count = direct.FPDFFormObj_CountObjects(handle); index < count; index++) {
      add(direct.FPDFFormObj_GetObject(handle, index), [...path, index], within);
    }
  };
  for (let index = 0, count = direct.FPDFPage_CountObjects(page); index < count; index++) {
    add(direct.FPDFPage_GetObject(page, index), [index], { place, outerMark: UNMARKED });
  }
  return objects;
}

export function boundsOf(engine: Pdfium, { handle, place }: PageObject): Rect {
  const fill = (at: number) => engine.direct.FPDFPageObj_GetBounds(handle, at, at + 4, at + 8, at + 12);
  const [left = 0, bottom = 0, right = 0, top = 0] = floatsFrom(engine, 4, fill) ?? [];
  return mapped({ left, top, right, bottom }, place);
}

/** Nothing if it is wholly transparent. A pattern counts as grey. */
export function fillColorOf(engine: Pdfium, handle: number): string | undefined {
  return withMemory(engine, 16, (at) => {
    if (!engine.direct.FPDFPageObj_GetFillColor(handle, at, at + 4, at + 8, at + 12)) return rgb(128, 128, 128);
    const [red = 0, green = 0, blue = 0, alpha] = engine.pdfium.HEAP32.subarray(at >> 2, (at >> 2) + 4);
    return alpha === 0 ? undefined : rgb(red, green, blue);
  });
}

export function markOf(engine: Pdfium, { handle, outerMark }: PageObject): number {
  const { direct } = engine;
  const count = direct.FPDFPageObj_CountMarks(handle);
  // The numbers inside a form are the form's own, and would be taken for the page's.
  if (count <= 0 || outerMark !== UNMARKED) return outerMark;
  const id = direct.FPDFPageObj_GetMarkedContentID(handle);
  if (id >= 0) return id;
  const nameOf = (index: number) =>
    withMemory(engine, 4, (lengthAt) =>
      textFrom(engine, 'utf16le', (address, length) => {
        direct.FPDFPageObjMark_GetName(direct.FPDFPageObj_GetMark(handle, index), address, length, lengthAt);
        return engine.pdfium.HEAP32[lengthAt >> 2] ?? 0;
      }),
    );
  return Array.from({ length: count }, (_, index) => nameOf(index)).includes('Artifact') ? ARTIFACT : UNMARKED;
}
