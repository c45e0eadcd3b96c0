// Which parts of a MIME message are its body, and which are attachments.
import { bytesSource } from '../../bytes/source.js';
import { readText } from '../../bytes/text.js';
import type { Block } from '../../model/document.js';
import { DocumentError } from '../../model/errors.js';
import type { Member } from '../../model/member.js';
import type { Settings } from '../../model/options.js';
import type { Warnings } from '../../model/warnings.js';
import { htmlBodyBlocks, plainBlocks } from './body-text.js';
import { attachmentName, type MailContent } from './mail-document.js';
import type { MimeMessage, MimePart } from './mime-tree.js';
import { unwrapped } from './signed-parts.js';

export async function mimeContent(message: MimeMessage, settings: Settings, warnings: Warnings): Promise<MailContent> {
  const { root, ...protection } = await unwrapped(message.root, warnings);
  const parts = leavesOf(root);
  const shownPictures = new Set<MimePart>();
  const show = (part: MimePart) => {
    shownPictures.add(part);
    return async () => part.bytes;
  };

  const readPart = async (part: MimePart): Promise<Block[]> => {
    const html = part.mediaType === 'text/html' ? await import('../html/html.js') : undefined;
    const declared = part.parameters.charset ?? html?.declaredHtmlEncoding(part.bytes);
    const { text } = await readText(bytesSource(part.bytes), { declared, chosen: settings.encoding }, warnings);
    if (html) return htmlBodyBlocks(text, parts, show, warnings);
    const isFlowed = part.parameters.format?.toLowerCase() === 'flowed';
    return plainBlocks(isFlowed ? message.unflow(text, part.parameters.delsp?.toLowerCase() === 'yes') : text);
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

  const blocks = await blocksOf(root);
  if (parts.some(({ mediaType }) => mediaType.startsWith('multipart/'))) {
    warnings.add(
      'structure-simplified',
      'The boundaries between the parts of the mail are missing, so they were read as one text.',
    );
  }
  const attachments = parts.filter((part) => !isBodyText(part) && (part.isAttachment || !shownPictures.has(part)));
  return { blocks, members: attachments.map(toMember), ...protection };
}

function leavesOf(part: MimePart): MimePart[] {
  return part.parts.length > 0 ? part.parts.flatMap(leavesOf) : [part];
}

function isBodyText({ mediaType, isAttachment, name }: MimePart): boolean {
  // RFC 2045, 5.2: a type that makes no sense means plain text.
  return !isAttachment && !name && /^(text\/(plain|html)$|multipart\/|[^/]*$)/.test(mediaType);
}

function toMember({ name, mediaType, bytes, isKeptApart }: MimePart, index: number): Member {
  const content = () => {
    if (!isKeptApart) return [bytes];
    throw new DocumentError(
      'unreadable',
      'Apple Mail keeps this attachment in a folder apart from the message. Export the mailbox, or save the message as raw source.',
    );
  };
  return { name: name ?? attachmentName(index, mediaType), size: bytes.length, content };
}
