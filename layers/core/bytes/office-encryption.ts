import officeCrypto from 'officecrypto-tool';
import { asDamage, locked, messageOf } from '../model/errors.js';
import { bytesSource, readAll, type Source } from './source.js';

/** Excel encrypts a workbook that is only write-protected with this, and opens it without asking. */
const EXCEL_DEFAULT_PASSWORD = 'VelvetSweatshop';

/** The package inside an encrypted DOCX, XLSX or PPTX. */
export async function decryptOfficePackage(source: Source, passwords: readonly string[]): Promise<Source> {
  const encrypted = await readAll(source);
  for (const password of [EXCEL_DEFAULT_PASSWORD, ...passwords].filter(Boolean)) {
    try {
      const decrypted = await officeCrypto.decrypt(encrypted, { password });
      if (decrypted.toString('latin1', 0, 2) === 'PK') return bytesSource(decrypted, source.name);
    } catch (error) {
      if (!/password/i.test(messageOf(error))) throw asDamage(error, 'encrypted Office document');
    }
  }
  throw locked('Office document', passwords);
}
