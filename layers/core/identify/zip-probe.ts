import type { Source } from '../bytes/source.js';
import { ZipPackage } from '../bytes/zip-package.js';
import { DocumentError } from '../model/errors.js';
import type { Signs } from './format.js';
import { findFormat, PACKAGE_TYPE } from './formats.js';
import { iworkProgram } from './iwork-probe.js';
import type { FormatId } from './table.js';

/** No document has more parts, so a huge archive's directory need not be read to its end. */
const MOST_ENTRIES = 50_000;
const LARGEST_DECLARATION_BYTES = 1 << 23;
const LOCAL_HEADER = /PK\x03\x04.{22}(.)\0../gs;

/** Tells a document that is packed as a zip from an archive. `head` is the file's beginning as Latin-1. */
export async function zipFormat(source: Source, head: string): Promise<FormatId> {
  try {
    const zip = await ZipPackage.open(source, MOST_ENTRIES);
    const mediaType = (await declaration(zip, 'mimetype')).trim();
    const contentTypes = await declaration(zip, '[Content_Types].xml');
    return (
      byMediaType(mediaType) ??
      findFormat(({ contentType, weak }) => !weak && contentType?.test(contentTypes)) ??
      (await byOfficeContent(zip)) ??
      (await byIworkContent(zip)) ??
      byEntries(zip.names, contentTypes)
    );
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    // A file that was cut short has lost its directory, but its first entries still say what it was.
    const names = [...head.matchAll(LOCAL_HEADER)].map(({ 0: header, 1: length = '', index }) =>
      head.slice(index + header.length, index + header.length + length.charCodeAt(0)).toLowerCase(),
    );
    return byMediaType(/^.{30}mimetype(.*?)PK/s.exec(head)?.[1] ?? '') ?? byEntries(names);
  }
}

function byMediaType(mediaType: string): FormatId | undefined {
  const isBelieved = PACKAGE_TYPE.test(mediaType);
  return findFormat(
    ({ mimetype }, format) => mimetype?.test(mediaType) || (isBelieved && format.mediaType === mediaType),
  );
}

async function byIworkContent(zip: ZipPackage): Promise<FormatId | undefined> {
  const program = await iworkProgram(zip);
  return program && findFormat(({ iwork }) => iwork === program);
}

/** For OpenDocument and OpenOffice 1 files that have no `mimetype`. */
async function byOfficeContent(zip: ZipPackage): Promise<FormatId | undefined> {
  if (!zip.has('content.xml')) return undefined;
  const root = /<[^>]*full-path="\/"[^>]*>/.exec(await declaration(zip, 'META-INF/manifest.xml'))?.[0];
  const declared = byMediaType(/media-type="([^"]*)"/.exec(root ?? '')?.[1] ?? '');
  const named = declared ? undefined : /office:class="([^"]*)"/.exec(await declaration(zip, 'content.xml'))?.[1];
  return declared ?? findFormat(({ officeClass }) => named !== undefined && officeClass === named);
}

async function declaration(zip: ZipPackage, name: string): Promise<string> {
  const size = zip.sizeOf(name);
  if (size === undefined || size > LARGEST_DECLARATION_BYTES) return '';
  // Dropping zero bytes is all the decoding that ASCII in UTF-16 needs.
  return (await zip.read(name)).toString('latin1').replaceAll('\0', '');
}

function byEntries(names: string[], contentTypes = ''): FormatId {
  const hasEntries = ({ zipEntry }: Signs) =>
    zipEntry && [zipEntry].flat().every((pattern) => names.some((name) => pattern.test(name)));
  return findFormat((signs) => hasEntries(signs) || signs.contentType?.test(contentTypes)) ?? 'zip';
}
