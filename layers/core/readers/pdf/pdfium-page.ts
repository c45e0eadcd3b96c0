import { type Pdfium, type PdfiumFile, withMemory } from '../../bytes/pdfium.js';
import type { Box, Font } from '../../model/document.js';
import { boxBetween, LineCollector, type PageContent } from './page-content.js';

const OBJECT_TYPE = { text: 1, image: 3, form: 5 };
const LINK_ANNOTATION = 2;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
/** PDFium puts these in the place of a hyphen that ends a line, and then adds no line break. */
const LINE_END_HYPHENS = new Set([0x02, 0xfffe]);
const LAST_CODE_POINT = 0x10ffff;
const RECT_BYTES = 16;
const FONT_NAME_BYTES = 256;

export async function readPdfiumPage(file: PdfiumFile, index: number): Promise<PageContent> {
  const { engine } = file;
  return file.withPage(index, (page) => {
    const textPage = engine.FPDFText_LoadPage(page);
    try {
      return {
        width: engine.FPDF_GetPageWidthF(page),
        height: engine.FPDF_GetPageHeightF(page),
        ...readLines(engine, textPage, shownBox(engine, page)),
        ...surveyObjects(engine, page),
        mayHaveAnnotations: hasAnnotationsBesideLinks(engine, page),
      };
    } finally {
      engine.FPDFText_ClosePage(textPage);
    }
  });
}

type Rect = [left: number, top: number, right: number, bottom: number];

function rectAt(engine: Pdfium, address: number): Rect {
  const floats = engine.pdfium.HEAPF32;
  const first = address / Float32Array.BYTES_PER_ELEMENT;
  return [floats[first] ?? 0, floats[first + 1] ?? 0, floats[first + 2] ?? 0, floats[first + 3] ?? 0];
}

/** From the page's own coordinates to those of the page as it is shown: cropped, turned, with y running down. */
function shownBox(engine: Pdfium, page: number): (rect: Rect) => Box {
  const [left, top, right, bottom] = withMemory(engine, RECT_BYTES, (address) => {
    engine.FPDF_GetPageBoundingBox(page, address);
    return rectAt(engine, address);
  });
  const quarterTurns = engine.FPDFPage_GetRotation(page);
  const point = (x: number, y: number) => {
    if (quarterTurns === 1) return [y - bottom, x - left];
    if (quarterTurns === 2) return [right - x, y - bottom];
    return quarterTurns === 3 ? [top - y, right - x] : [x - left, top - y];
  };
  return (rect) => boxBetween(point(rect[0], rect[1]), point(rect[2], rect[3]));
}

function readLines(engine: Pdfium, textPage: number, toBox: (rect: Rect) => Box) {
  const collector = new LineCollector();
  let hasUnmappedGlyphs = false;
  withMemory(engine, RECT_BYTES, (address) => {
    for (let index = 0, count = engine.FPDFText_CountChars(textPage); index < count; index++) {
      const code = engine.FPDFText_GetUnicode(textPage, index);
      if (code === LINE_FEED || code === CARRIAGE_RETURN) {
        collector.endLine();
      } else if (code === SPACE || code === 0x09) {
        collector.add(' ');
      } else {
        const endsLine = LINE_END_HYPHENS.has(code) && engine.FPDFText_IsHyphen(textPage, index) === 1;
        const isUsable = code > SPACE && code <= LAST_CODE_POINT;
        hasUnmappedGlyphs ||= !endsLine && (!isUsable || engine.FPDFText_HasUnicodeMapError(textPage, index) === 1);
        const character = isUsable ? String.fromCodePoint(code) : '\ufffd';
        const hasBox = engine.FPDFText_GetLooseCharBox(textPage, index, address);
        collector.add(endsLine ? '-' : character, hasBox ? toBox(rectAt(engine, address)) : undefined);
        if (endsLine) collector.endLine();
      }
    }
  });
  collector.endLine();
  return { lines: collector.lines, hasUnmappedGlyphs };
}

function surveyObjects(engine: Pdfium, page: number) {
  const fonts = new Set<number>();
  let hasPictures = false;
  const objects = Array.from({ length: engine.FPDFPage_CountObjects(page) }, (_, index) =>
    engine.FPDFPage_GetObject(page, index),
  );
  for (const object of objects) {
    const type = engine.FPDFPageObj_GetType(object);
    if (type === OBJECT_TYPE.text) fonts.add(engine.FPDFTextObj_GetFont(object));
    if (type === OBJECT_TYPE.image) hasPictures = true;
    if (type !== OBJECT_TYPE.form) continue;
    for (let index = 0, count = engine.FPDFFormObj_CountObjects(object); index < count; index++) {
      objects.push(engine.FPDFFormObj_GetObject(object, index));
    }
  }
  return { fonts: [...fonts].flatMap((font) => describeFont(engine, font)), hasPictures, hasMarks: objects.length > 0 };
}

function describeFont(engine: Pdfium, font: number): Font[] {
  const name = withMemory(engine, FONT_NAME_BYTES, (address) => {
    const length = engine.FPDFFont_GetBaseFontName(font, address, FONT_NAME_BYTES);
    return length > 1 && length <= FONT_NAME_BYTES ? engine.pdfium.UTF8ToString(address) : '';
  });
  // Six capitals and a plus mark a subset (ISO 32000, 9.6.4).
  return name ? [{ name: name.replace(/^[A-Z]{6}\+/, ''), embedded: engine.FPDFFont_GetIsEmbedded(font) === 1 }] : [];
}

function hasAnnotationsBesideLinks(engine: Pdfium, page: number): boolean {
  for (let index = 0, count = engine.FPDFPage_GetAnnotCount(page); index < count; index++) {
    const annotation = engine.FPDFPage_GetAnnot(page, index);
    const subtype = engine.FPDFAnnot_GetSubtype(annotation);
    engine.FPDFPage_CloseAnnot(annotation);
    if (subtype !== LINK_ANNOTATION) return true;
  }
  return false;
}
