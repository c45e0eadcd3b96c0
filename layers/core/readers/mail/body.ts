import { bytesSource } from '../../bytes/source.js';
import { readText } from '../../bytes/text.js';
import type { Block } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import type { Warnings } from '../../model/warnings.js';
import { paragraphsOf } from '../text/plain-text.js';
import type { MimeMessage, MimePart } from './mime-tree.js';

export interface MailBody {
  blocks: Block[];
  /** Every part that the blocks do not stand for. */
  attachments: MimePart[];
}

export async function readBody(message: MimeMessage, settings: Settings, warnings: Warnings): Promise<MailBody> {
  const parts = leavesOf(message.root);
  const shownPictures = new Set<MimePart>();
  const findPicture = (address: string) => {
    const contentId = /^cid:(.*)/is.exec(address)?.[1];
    const part = parts.find((candidate) =>
      contentId === undefined
        ? candidate.location === address
        : [candidate.contentId, encodeURIComponent(candidate.contentId?.toWellFormed() ?? '')].includes(contentId),
    );
    if (part) shownPictures.add(part);
    return part && (async () => part.bytes);
  };

  const readPart = async (part: MimePart): Promise<Block[]> => {
    const html = part.mediaType === 'text/html' ? await import('../html/html.js') : undefined;
    const declared = part.parameters.charset ?? html?.declaredHtmlEncoding(part.bytes);
    const { text } = await readText(bytesSource(part.bytes), { declared, chosen: settings.encoding }, warnings);
    if (html) return html.htmlBlocks(text, warnings, findPicture);
    const isFlowed = part.parameters.format?.toLowerCase() === 'flowed';
    const unflowed = isFlowed ? message.unflow(text, part.parameters.delsp?.toLowerCase() === 'yes') : text;
    return paragraphsOf(unflowed.replace(/^\n+/, '').trimEnd());
  };

  const blocksOf = async (part: MimePart): Promise<Block[]> => {
    if (part.parts.length === 0) return isBodyText(part) ? readPart(part) : [];
    const readings: Block[][] = [];
    // Alternatives run from the plainest to the best (RFC 2046, 5.1.4), but the best is sometimes empty.
    const isChoice = part.mediaType === 'multipart/alternative';
    for (const inner of isChoice ? part.parts.toReversed() : part.parts) {
      const blocks = await blocksOf(inner);
      if (isChoice && blocks.length > 0) return blocks;
      readings.push(blocks);
    }
    return readings.flat();
  };

  const blocks = await blocksOf(message.root);
  if (parts.some(({ mediaType }) => mediaType.startsWith('multipart/'))) {
    warnings.add(
      'structure-simplified',
      'The boundaries between the parts of the mail are missing, so they were read as one text.',
    );
  }
  const attachments = parts.filter((part) => !isBodyText(part) && (part.isAttachment || !shownPictures.has(part)));
  return { blocks, attachments };
}

function leavesOf(part: MimePart): MimePart[] {
  return part.parts.length > 0 ? part.parts.flatMap(leavesOf) : [part];
}

function isBodyText({ mediaType, isAttachment, name }: MimePart): boolean {
  // RFC 2045, 5.2: a type that makes no sense means plain text.
  return !isAttachment && !name && /^(text\/(plain|html)$|multipart\/|[^/]*$)/.test(mediaType);
}
