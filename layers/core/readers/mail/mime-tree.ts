import PostalMime, { decodeWords, type Email } from 'postal-mime';
import { uudecode } from '../../bytes/uuencode.js';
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
  /** A "partial" EMLX file has only the headers of its attachments. */
  isKeptApart: boolean;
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
  const header = (wanted: string) => node.headers.find(({ key }) => key === wanted)?.value;
  const bytes = Buffer.from(node.content ?? new ArrayBuffer(0));
  return {
    mediaType: type.value,
    parameters: type.params,
    isAttachment: disposition.value === 'attachment',
    name: name ? decodeWords(name) : undefined,
    contentId: node.contentId?.trim().replace(/^<|>$/g, ''),
    location: header('content-location'),
    bytes: /^(x-)?uue/i.test(header('content-transfer-encoding') ?? '') ? uudecode(bytes) : bytes,
    isKeptApart: Number(header('x-apple-content-length')) > 0 && bytes.length <= 2,
    parts: node.childNodes.map(toPart),
  };
}
