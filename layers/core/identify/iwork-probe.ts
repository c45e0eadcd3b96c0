import { documentType, openIworkPackage } from '../bytes/iwork-package.js';
import type { ZipPackage } from '../bytes/zip-package.js';
import type { Signs } from './format.js';

const PAGES_DOCUMENT = 10_000;

export async function iworkProgram(zip: ZipPackage): Promise<Signs['iwork']> {
  const pack = await openIworkPackage(zip);
  if (!pack) return undefined;
  if (pack.era === 'xml') {
    const head = (await pack.xmlHead()) ?? '';
    if (/<(key:)?presentation\s/.test(head)) return 'keynote';
    return /<sl:document\s/.test(head) ? 'pages' : /<ls:document\s/.test(head) ? 'numbers' : undefined;
  }
  if (pack.archives.some((name) => /\/(master|template)?slide[^/]*$/.test(name))) return 'keynote';
  // A locked file shows nothing more, and Pages is the commonest.
  return pack.isLocked || (await documentType(pack)) === PAGES_DOCUMENT ? 'pages' : 'numbers';
}
