// The two ways for PDFium to reach a file's bytes.
import { DocumentError } from '../model/errors.js';
import { BlockingFile } from './blocking-file.js';
import type { Pdfium } from './pdfium.js';
import { copyInto, type Source } from './source.js';

export interface PdfiumInput {
  /** Gives a document's handle, or 0. */
  load(password: string): number;
  /** How much PDFium has fetched from disk in all. */
  bytesRead(): number;
  release(): void;
}

const LARGEST_FILE_BYTES = 2 ** 31 - 2 ** 27;

const tooLarge = () =>
  new DocumentError('limit-exceeded', 'The PDF is too large: the engine holds just under 2 GB. Split it.');

export async function pdfiumInput(engine: Pdfium, source: Source): Promise<PdfiumInput> {
  if (source.size > LARGEST_FILE_BYTES) throw tooLarge();
  const file = BlockingFile.of(source);
  return file ? fromDisk(engine, file, source.size) : inMemory(engine, source);
}

async function inMemory(engine: Pdfium, source: Source): Promise<PdfiumInput> {
  const { malloc, free } = engine.pdfium.wasmExports;
  const address = malloc(source.size);
  if (!address) throw tooLarge();
  try {
    await copyInto(source, { set: (chunk, offset) => engine.pdfium.HEAPU8.set(chunk, address + offset) });
  } catch (error) {
    free(address);
    throw error;
  }
  return {
    load: (password) => engine.FPDF_LoadMemDocument(address, source.size, password),
    bytesRead: () => 0,
    release: () => free(address),
  };
}

function fromDisk(engine: Pdfium, file: BlockingFile, size: number): PdfiumInput {
  const { pdfium } = engine;
  const getBlock = pdfium.addFunction(
    (_: number, offset: number, target: number, length: number) =>
      Number(file.fill(pdfium.HEAPU8.subarray(target, target + length), offset)),
    'iiiii',
  );
  const fileAccess = [size, getBlock, 0];
  const address = pdfium.wasmExports.malloc(4 * fileAccess.length);
  pdfium.HEAP32.set(fileAccess, address >> 2);
  return {
    load: (password) => engine.FPDF_LoadCustomDocument(address, password),
    bytesRead: () => file.bytesRead,
    release() {
      pdfium.wasmExports.free(address);
      pdfium.removeFunction(getBlock);
      file.close();
    },
  };
}
