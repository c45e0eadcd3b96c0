// Lotus 1-2-3, Quattro Pro and the spreadsheet of Works.

import { isCompoundFile, openCompoundFile } from '../../../bytes/compound-file.js';
import { readAll, type Source } from '../../../bytes/source.js';
import type { Document } from '../../../model/document.js';
import { asDamage } from '../../../model/errors.js';
import type { Settings } from '../../../model/options.js';
import { Warnings } from '../../../model/warnings.js';
import { storedObjects } from '../../office/embedded.js';
import { oleProperties } from '../../office/ole-properties.js';
import { readLotus3 } from './lotus-3.js';
import { readQuattro9 } from './quattro-9.js';
import { type Dialect, readCells } from './single-sheet.js';
import { Workbook } from './workbook.js';

const LOTUS: Dialect = { hasFormatByte: true, hasPrefix: true };
const WORKS_FOR_WINDOWS: Dialect = { hasFormatByte: false, hasPrefix: false };
const QUATTRO_FOR_WINDOWS: Dialect = {
  hasFormatByte: false,
  hasPrefix: true,
  hasSheets: true,
  isQuattroForWindows: true,
};
const QUATTRO_FOR_DOS: Record<number, Dialect> = {
  20768: { ...LOTUS, hasLengths: true },
  20769: { hasFormatByte: false, hasPrefix: true, hasSheets: true, hasLengths: true },
};
const FIRST_RECORD = { works: 0xff, quattro9: 0x01, lotus3Bytes: 26 };
const FIRST_WITH_STYLE_SHEETS = 0x1003;

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const stored = await readAll(source);
  const root = isCompoundFile(stored) ? await openCompoundFile(stored, warnings) : undefined;
  const file = root
    ? ((await root.stream('NativeContent_MAIN')) ?? (await root.requiredStream('PerfectOffice_MAIN')))
    : stored;
  const [type, length, version] = [file.readUInt16LE(), file.readUInt16LE(2), file.readUInt16LE(4)];
  const isLotus3 = type === 0 && length === FIRST_RECORD.lotus3Bytes;
  const dialect =
    type === FIRST_RECORD.works
      ? WORKS_FOR_WINDOWS
      : version >> 8 === 0x10
        ? QUATTRO_FOR_WINDOWS
        : (QUATTRO_FOR_DOS[version] ?? LOTUS);
  const workbook = new Workbook();
  let formatAt: ReturnType<typeof readLotus3> | undefined;
  try {
    if (isLotus3) formatAt = readLotus3(file, workbook);
    else if (type === FIRST_RECORD.quattro9) readQuattro9(file, workbook);
    else readCells(file, dialect, workbook);
  } catch (error) {
    const fault = asDamage(error, 'spreadsheet');
    if (fault.code !== 'damaged') throw fault;
    warnings.add('damaged-part', `The spreadsheet could not be read to its end. ${fault.message}`);
  }
  const hasFormats = isLotus3
    ? version < FIRST_WITH_STYLE_SHEETS
    : dialect.hasFormatByte || dialect.isQuattroForWindows;
  if (!hasFormats)
    warnings.add(
      'structure-simplified',
      'The number formats of this version are not read, so a date shows as a count of days.',
    );
  const isForWindows = root !== undefined || type === FIRST_RECORD.works || dialect.isQuattroForWindows;
  return {
    metadata: root ? await oleProperties(root, warnings) : { custom: {} },
    warnings,
    sections: workbook.sections(
      { chosen: settings.encoding, usual: isForWindows ? 'windows-1252' : undefined },
      warnings,
      formatAt,
    ),
    members: storedObjects(root, warnings),
  };
}
