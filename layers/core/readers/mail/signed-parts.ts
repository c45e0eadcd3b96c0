// S/MIME (RFC 8551) and PGP/MIME (RFC 3156).
import { signedContent } from '../../bytes/signed-data.js';
import type { Warnings } from '../../model/warnings.js';
import { type MimePart, parseMime } from './mime-tree.js';

export interface Protection {
  signed?: boolean;
  encrypted?: boolean;
}

const ENVELOPED_DATA = /\x2a\x86\x48\x86\xf7\x0d\x01(\x07\x03|\x09\x10\x01\x17)/;

/** Puts what a mail's signature wraps in the wrapper's place. A signed file that is only attached stays a file. */
export async function unwrapped(root: MimePart, warnings: Warnings): Promise<{ root: MimePart } & Protection> {
  const protection: Protection = {};
  const open = async (part: MimePart): Promise<MimePart> => {
    if (part.mediaType === 'multipart/signed') protection.signed = true;
    if (part.mediaType === 'multipart/encrypted') protection.encrypted = true;
    if (!isWrapper(part, part === root)) {
      const parts: MimePart[] = [];
      for (const inner of part.parts) parts.push(await open(inner));
      return { ...part, parts };
    }
    if (ENVELOPED_DATA.test(part.bytes.toString('latin1', 0, 32))) protection.encrypted = true;
    const signed = warnings.sparing('The signed part of the mail', () => signedContent(part.bytes));
    if (!signed) return part;
    if (!signed.isWhole) warnings.add('damaged-part', 'The signed part of the mail is cut short.');
    protection.signed = true;
    const hasHeaders = /^([!-9;-~]+:|\r?\n)/.test(signed.content.toString('latin1', 0, 100));
    return open((await parseMime(Buffer.concat([Buffer.from(hasHeaders ? '' : '\n'), signed.content]))).root);
  };
  return { root: await open(root), ...protection };
}

function isWrapper({ mediaType, name = '', parameters }: MimePart, isWholeMail: boolean): boolean {
  if (/^smime\.p7m$/i.test(name)) return true;
  return /^application\/(x-)?pkcs7-mime$/.test(mediaType) && (isWholeMail || (!name && 'smime-type' in parameters));
}
