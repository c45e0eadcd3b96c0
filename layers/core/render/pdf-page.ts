import type { PdfiumFile } from '../bytes/pdfium.js';
import type { Pixels } from '../model/document.js';

const WITH_ANNOTATIONS = 0x01;
const AS_RGBA = 0x10;
const OPAQUE_WHITE = 0xffffffff;
const HAS_ALPHA = 1;

/** Draws a page on white, with its longer side `pixels` long. */
export function drawPdfPage(file: PdfiumFile, index: number, pixels: number): Pixels {
  const { engine } = file;
  return file.withPage(index, (page) => {
    const points = { width: engine.FPDF_GetPageWidthF(page), height: engine.FPDF_GetPageHeightF(page) };
    const scale = pixels / Math.max(points.width, points.height);
    const width = Math.max(1, Math.round(points.width * scale));
    const height = Math.max(1, Math.round(points.height * scale));
    const bitmap = engine.FPDFBitmap_Create(width, height, HAS_ALPHA);
    try {
      engine.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, OPAQUE_WHITE);
      const placement = [bitmap, page, 0, 0, width, height, 0, WITH_ANNOTATIONS | AS_RGBA] as const;
      engine.FPDF_RenderPageBitmap(...placement);
      file.withForm(page, (form) => engine.FPDF_FFLDraw(form, ...placement));
      const start = engine.FPDFBitmap_GetBuffer(bitmap);
      return { width, height, channels: 4, data: engine.pdfium.HEAPU8.slice(start, start + width * height * 4) };
    } finally {
      engine.FPDFBitmap_Destroy(bitmap);
    }
  });
}
