import PostalMime, { decodeWords, type Email } from 'postal-mime';
import { asDamage, DocumentError, messageOf } from '../../model/errors.js';

export interface MimePart {
  /** In lower case, without parameters. */
  mediaType: string;
  parameters: Record<string, string | undefined>;
  isAttachment: boolean;
  name: string | undefined;
  /** Without its angle brackets. */
  contentId: string | undefined;
  location: string | undefined;
  /** With the transfer encoding undone. */
  bytes: Buffer;
  parts: MimePart[];
}

interface ParsedHeader {
  parsed: { value: string; params: Record<string, string | undefined> };
}

/** What is used of postal-mime's own tree. It is not public, so the package's version is pinned. */
interface PostalNode {
  contentType: ParsedHeader;
  contentDisposition: ParsedHeader;
  contentId?: string;
  headers: { key: string; value: string }[];
  content: ArrayBuffer | null;
  childNodes: PostalNode[];
  decodeFlowedText(text: string, deleteSpaces: boolean): string;
}

export interface MimeMessage {
  headers: Omit<Email, 'html' | 'text' | 'attachments'>;
  root: MimePart;
  /** Joins the lines of a format=flowed text (RFC 3676). */
  unflow(text: string, deleteSpaces: boolean): string;
}

/** The public result has its bodies merged and decoded already, with no word of a charset that was missing or wrong. */
export async function parseMime(bytes: Buffer): Promise<MimeMessage> {
  const parser = new PostalMime({ forceRfc822Attachments: true, maxPartCount: 100_000, maxHeadersSize: 2 ** 25 });
  const headers = await parser.parse(bytes).catch((error: unknown) => {
    if (!(error as { code?: string }).code?.startsWith('EMAX')) throw asDamage(error, 'mail');
    throw new DocumentError(
      'limit-exceeded',
      `The mail is beyond what Docmill reads (${messageOf(error)}). Save its attachments apart.`,
    );
  });
  const { root } = parser as unknown as { root: PostalNode };
  return { headers, root: toPart(root), unflow: (text, deleteSpaces) => root.decodeFlowedText(text, deleteSpaces) };
}

function toPart(node: PostalNode): MimePart {
  const type = node.contentType.parsed;
  const disposition = node.contentDisposition.parsed;
  const name = disposition.params.filename || type.params.name;
  return {
    mediaType: type.value,
    parameters: type.params,
    isAttachment: disposition.value === 'attachment',
    name: name ? decodeWords(name) : undefined,
    contentId: node.contentId?.trim().replace(/^<|>$/g, ''),
    location: node.headers.find(({ key }) => key === 'content-location')?.value,
    bytes: Buffer.from(node.content ?? new ArrayBuffer(0)),
    parts: node.childNodes.map(toPart),
  };
}
