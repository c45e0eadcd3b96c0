// LibreOffice is 250 MB, which is all that a function may have. Its two large files are packed, and unpacked as it starts.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import {
  LARGE_FILES,
  LIBREOFFICE_PACKAGE,
  libreOfficeFolder,
  PACKED,
  UNUSED_FONTS,
} from '../../layers/core/render/office/package.js';

const LOADER = 'wasm/soffice.cjs';
const SMALL_FILES = [
  'package.json',
  'README.md',
  'wasm/loader.cjs',
  LOADER,
  'wasm/soffice.worker.cjs',
  'wasm/soffice.worker.js',
];

/** Higher ones save a tenth, and take minutes. */
const QUALITY = 5;

export function buildLibreOfficeLayer(folder: string): void {
  const source = libreOfficeFolder() ?? '';
  const target = join(folder, 'nodejs', 'node_modules', LIBREOFFICE_PACKAGE);
  for (const name of SMALL_FILES) cpSync(join(source, name), join(target, name));
  for (const name of Object.values(LARGE_FILES)) {
    const bytes = readFileSync(join(source, name));
    if (name === LARGE_FILES.data) blankUnusedFonts(bytes, readFileSync(join(source, LOADER), 'utf8'));
    const params = {
      [constants.BROTLI_PARAM_QUALITY]: QUALITY,
      [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS,
    };
    writeFileSync(join(target, name + PACKED), brotliCompressSync(bytes, { params }));
  }
}

/** The data is files end to end, and the loader has their places. Zeros keep those right. */
function blankUnusedFonts(data: Buffer, loader: string): void {
  const fonts = [...loader.matchAll(/filename"?:"([^"]+\.[ot]tf)","?start"?:([\de]+),"?end"?:([\de]+)/g)];
  if (fonts.length === 0)
    throw new Error(`This version of ${LIBREOFFICE_PACKAGE} lists its files in a way that Docmill does not know.`);
  for (const [, path = '', start, end] of fonts)
    if (UNUSED_FONTS.test(basename(path))) data.fill(0, Number(start), Number(end));
}
