import type { PdfiumFile } from '../bytes/pdfium.js';
import type { Box, Pixels } from '../model/document.js';

const WITH_ANNOTATIONS = 0x01;
const AS_RGBA = 0x10;
const OPAQUE_WHITE = 0xffffffff;
const HAS_ALPHA = 1;

/** Draws a page on white, with its longer side `pixels` long. */
export function drawPdfPage(file: PdfiumFile, index: number, pixels: number): Pixels {
  const { width, height } = sizeOf(file, index);
  return drawPdfArea(file, index, { x: 0, y: 0, width, height }, pixels / Math.max(width, height));
}

function sizeOf(file: PdfiumFile, index: number): { width: number; height: number } {
  const { engine } = file;
  return file.withPage(index, (page) => ({
    width: engine.FPDF_GetPageWidthF(page),
    height: engine.FPDF_GetPageHeightF(page),
  }));
}

/** `scale` is in pixels to the point. */
export function drawPdfArea(file: PdfiumFile, index: number, area: Box, scale: number): Pixels {
  const { engine } = file;
  const pixelsIn = (points: number) => Math.max(1, Math.round(points * scale));
  const [width, height, whole] = [pixelsIn(area.width), pixelsIn(area.height), sizeOf(file, index)];
  const [left, top] = [-Math.round(area.x * scale), -Math.round(area.y * scale)];
  return file.withPage(index, (page) => {
    const bitmap = engine.FPDFBitmap_Create(width, height, HAS_ALPHA);
    try {
      engine.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, OPAQUE_WHITE);
      const placement = [
        bitmap,
        page,
        left,
        top,
        pixelsIn(whole.width),
        pixelsIn(whole.height),
        0,
        WITH_ANNOTATIONS | AS_RGBA,
      ] as const;
      engine.FPDF_RenderPageBitmap(...placement);
      file.withForm(page, (form) => engine.FPDF_FFLDraw(form, ...placement));
      const start = engine.FPDFBitmap_GetBuffer(bitmap);
      return { width, height, channels: 4, data: engine.pdfium.HEAPU8.slice(start, start + width * height * 4) };
    } finally {
      engine.FPDFBitmap_Destroy(bitmap);
    }
  });
}
