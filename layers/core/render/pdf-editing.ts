// Putting PDFs together with PDFium.
import { bytesFrom, type PdfiumFile, withMemory } from '../bytes/pdfium.js';
import { damaged } from '../model/errors.js';
import { withSteadyId } from './pdf-ids.js';

export function appendPages(target: PdfiumFile, from: PdfiumFile, indexes: number[], at = target.pageCount): void {
  const { engine } = target;
  const isDone = withMemory(engine, 4 * indexes.length, (address) => {
    engine.pdfium.HEAP32.set(indexes, address >> 2);
    return engine.FPDF_ImportPagesByIndex(target.handle, from.handle, address, indexes.length, at);
  });
  if (!isDone) throw damaged('A page of the PDF is too damaged to be copied.');
}

export function setTitle({ engine, handle }: PdfiumFile, title: string): void {
  const bytes = Buffer.from(`${title}\0`, 'utf16le');
  withMemory(engine, bytes.length, (address) => {
    engine.pdfium.HEAPU8.set(bytes, address);
    engine.EPDF_SetMetaText(handle, 'Title', address);
  });
}

/** PDFium maps to a page only from whole pixels. */
const MEASURING_PIXELS = 1000;

/** Paints the one page of `layer` over a page, as that is shown: turned and cropped. */
export function layOver(target: PdfiumFile, index: number, layer: PdfiumFile): void {
  const { engine } = target;
  target.startEditing();
  target.withPage(index, (page) => {
    const cornerAt = (across: number, down: number) =>
      withMemory(engine, 16, (at) => {
        const side = MEASURING_PIXELS;
        engine.FPDF_DeviceToPage(page, 0, 0, side, side, 0, across * side, down * side, at, at + 8);
        const [x = 0, y = 0] = engine.pdfium.HEAPF64.subarray(at >> 3);
        return { x, y };
      });
    const [origin, right, top] = [cornerAt(0, 1), cornerAt(1, 1), cornerAt(0, 0)];
    const [width, height] = [engine.FPDF_GetPageWidthF(page), engine.FPDF_GetPageHeightF(page)];
    const content = engine.FPDF_NewXObjectFromPage(target.handle, layer.handle, 0);
    const form = engine.FPDF_NewFormObjectFromXObject(content);
    const across = [(right.x - origin.x) / width, (right.y - origin.y) / width] as const;
    const up = [(top.x - origin.x) / height, (top.y - origin.y) / height] as const;
    engine.FPDFPageObj_Transform(form, ...across, ...up, origin.x, origin.y);
    engine.FPDFPage_InsertObject(page, form);
    engine.FPDFPage_GenerateContent(page);
    engine.FPDF_CloseXObject(content);
  });
}

/** With no password. */
export function savedPdf({ engine, handle }: PdfiumFile): Buffer {
  engine.EPDF_RemoveEncryption(handle);
  const writer = engine.PDFiumExt_OpenFileWriter();
  try {
    if (!engine.PDFiumExt_SaveAsCopy(handle, writer)) throw damaged('The PDF is too damaged to be saved.');
    const length = engine.PDFiumExt_GetFileWriterSize(writer);
    const pdf = bytesFrom(engine, (address) => {
      if (address) engine.PDFiumExt_GetFileWriterData(writer, address, length);
      return length;
    });
    return withSteadyId(pdf);
  } finally {
    engine.PDFiumExt_CloseFileWriter(writer);
  }
}
