import type { PdfiumFile } from '../bytes/pdfium.js';
import type { Box } from '../model/document.js';
import { DocumentError } from '../model/errors.js';
import { type DrawablePage, type Pixels, pixelSize, type Size } from '../model/pages.js';

const WITH_ANNOTATIONS = 0x01;
const AS_RGBA = 0x10;
const OPAQUE_WHITE = 0xffffffff;
const HAS_ALPHA = 1;

export function pdfPage(file: PdfiumFile, index: number): DrawablePage {
  return { size: sizeOf(file, index), draw: async (pixels) => drawPdfContent(file, index, pixels, true) };
}

function sizeOf(file: PdfiumFile, index: number): Size {
  const { engine } = file;
  return file.withPage(index, (page) => ({
    width: engine.FPDF_GetPageWidthF(page),
    height: engine.FPDF_GetPageHeightF(page),
  }));
}

/** `scale` is in pixels to the point. */
export function drawPdfArea(file: PdfiumFile, index: number, area: Box, scale: number): Pixels {
  const corner = { x: Math.round(area.x * scale), y: Math.round(area.y * scale) };
  return drawn(file, index, { ...corner, ...pixelSize(area, scale) }, pixelSize(sizeOf(file, index), scale));
}

/** `withAnnotations` takes in form fields. */
export function drawPdfContent(file: PdfiumFile, index: number, pixels: Size, withAnnotations: boolean): Pixels {
  return drawn(file, index, { x: 0, y: 0, ...pixels }, pixels, withAnnotations);
}

/** That part of a page which is `whole` pixels large, on white. */
function drawn(
  file: PdfiumFile,
  index: number,
  { x, y, width, height }: Box,
  whole: Size,
  withAnnotations = true,
): Pixels {
  const { engine } = file;
  return file.withPage(index, (page) => {
    const bitmap = engine.FPDFBitmap_Create(width, height, HAS_ALPHA);
    if (!bitmap)
      throw new DocumentError('limit-exceeded', `There is no room for ${width} × ${height} pixels. Lower images.dpi.`);
    try {
      engine.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, OPAQUE_WHITE);
      const flags = withAnnotations ? WITH_ANNOTATIONS | AS_RGBA : AS_RGBA;
      const placement = [bitmap, page, -x, -y, whole.width, whole.height, 0, flags] as const;
      engine.FPDF_RenderPageBitmap(...placement);
      if (withAnnotations) file.withForm(page, (form) => engine.FPDF_FFLDraw(form, ...placement));
      const start = engine.FPDFBitmap_GetBuffer(bitmap);
      return { width, height, channels: 4, data: engine.pdfium.HEAPU8.slice(start, start + width * height * 4) };
    } finally {
      engine.FPDFBitmap_Destroy(bitmap);
    }
  });
}
