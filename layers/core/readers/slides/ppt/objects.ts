import { constants, inflateSync } from 'node:zlib';
import { isCompoundFile, openCompoundFile } from '../../../bytes/compound-file.js';
import type { Picture } from '../../../model/document.js';
import type { Formula } from '../../../model/formula.js';
import type { Warnings } from '../../../model/warnings.js';
import { equationOfObject } from '../../math/equation-editor.js';
import { findRecord, recordsIn } from '../../office/art/records.js';
import type { EmbeddedObject } from '../../office/embedded.js';
import { warnOfControls } from '../../office/notices.js';
import type { PptFile } from './file.js';
import { PPT, stringIn } from './records.js';

const OBJECT = { id: 8, storage: 16 };
const PROGRAM_NAME = 2;
const COMPRESSED = 1;

/** A presentation's OLE objects, by their ids: equations for the text, and the rest for children. */
export async function readObjects(file: PptFile, codePage: number | undefined, warnings: Warnings) {
  if (findRecord(file.document, PPT.objectList, PPT.control)) warnOfControls(warnings);
  const embedded = new Map<number, EmbeddedObject>();
  const equations = new Map<number, Formula>();
  for (const object of recordsIn(findRecord(file.document, PPT.objectList), PPT.embeddedObject)) {
    await warnings.sparing('An embedded object', async () => {
      const atom = findRecord(object, PPT.objectAtom)?.body ?? Buffer.alloc(0);
      const load = async () => {
        const { instance, body } = file.object(atom.readUInt32LE(OBJECT.storage));
        // PowerPoint leaves the deflated data unfinished.
        return instance === COMPRESSED ? inflateSync(body.subarray(4), { finishFlush: constants.Z_SYNC_FLUSH }) : body;
      };
      const bytes = stringIn(object, PROGRAM_NAME)?.startsWith('Equation') ? await load() : undefined;
      const formula =
        bytes && isCompoundFile(bytes) ? await equationOfObject(await openCompoundFile(bytes)) : undefined;
      if (formula) equations.set(atom.readUInt32LE(OBJECT.id), formula);
      else embedded.set(atom.readUInt32LE(OBJECT.id), { name: `object${embedded.size + 1}`, load, codePage });
    });
  }
  const meet = (id: number, preview: Picture | undefined) => {
    const object = embedded.get(id);
    if (object) object.preview = preview;
    return equations.get(id);
  };
  return { embedded, meet };
}
