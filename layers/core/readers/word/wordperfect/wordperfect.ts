import { isCompoundFile, openCompoundFile } from '../../../bytes/compound-file.js';
import { readAll, type Source } from '../../../bytes/source.js';
import type { Document } from '../../../model/document.js';
import { damaged, unsupported } from '../../../model/errors.js';
import { Warnings } from '../../../model/warnings.js';
import { SideText } from '../../flow/side-text.js';
import { storedObjects } from '../../office/embedded.js';
import { Packets } from './packets.js';
import { Reading } from './reading.js';
import { typeVersion4 } from './version-4.js';
import { typeVersion5 } from './version-5.js';
import { version6Typist } from './version-6.js';

const HEADER = { body: 4, fileType: 9, version: 10, password: 12 };
const MACINTOSH_DOCUMENT = 0x2c;

export async function read(source: Source): Promise<Document> {
  const warnings = new Warnings();
  const stored = await readAll(source);
  const root = isCompoundFile(stored) ? await openCompoundFile(stored, warnings) : undefined;
  const file = (await root?.requiredStream('PerfectOffice_MAIN')) ?? stored;
  const signature = file.toString('latin1', 0, 4);
  const hasHeader = signature === '\xffWPC';
  if (hasHeader ? file.readUInt16LE(HEADER.password) !== 0 : signature === '\xfe\xffaa') {
    throw unsupported("Docmill does not open WordPerfect's passwords. Save the document without one.");
  }
  if (hasHeader && file[HEADER.fileType] === MACINTOSH_DOCUMENT) {
    throw unsupported('Docmill has no reader for WordPerfect for the Macintosh. LibreOffice can save it as ODT.');
  }
  const start = hasHeader ? file.readUInt32LE(HEADER.body) : 0;
  if (start > file.length) throw damaged('The document is cut short before its text.');
  const packets = hasHeader && file[HEADER.version] !== 0 ? new Packets(file) : undefined;
  const side = new SideText(warnings);
  side.numbering.endnote.format = 'decimal';
  const reading = new Reading(
    packets ? version6Typist(packets) : hasHeader ? typeVersion5 : typeVersion4,
    side,
    warnings,
  );
  const metadata = warnings.sparing('The summary', () => packets?.metadata()) ?? { custom: {} };
  return {
    metadata,
    warnings,
    sections: side.around(reading.blocksOf(file.subarray(start))),
    members: storedObjects(root, warnings),
  };
}
