// What every kind of mail has in common: headers above a body, and attachments.
import { findFormat, knownFormat } from '../../identify/formats.js';
import { inPieces, namedValues } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import type { MailAddress } from '../../model/mail-metadata.js';
import type { Member } from '../../model/member.js';
import { type Metadata, withoutBlanks } from '../../model/metadata.js';
import type { Warnings } from '../../model/warnings.js';
import type { Envelope } from './headers.js';

export type Line = [label: string, value: string | undefined];

export interface MailContent {
  blocks: Block[];
  members: Member[];
  signed?: boolean;
  encrypted?: boolean;
}

/** What an appointment, a contact or a task has beyond a mail. */
export interface Details {
  metadata: Partial<Metadata>;
  lines: Line[];
}

export function mailDocument(
  envelope: Envelope,
  content: MailContent,
  warnings: Warnings,
  details?: Details,
): Document {
  const { subject, sent, date = sent } = envelope;
  const { blocks, members, signed, encrypted } = content;
  const mail = withoutBlanks({ ...envelope.mail, ...(signed && { signed }), ...(encrypted && { encrypted }) });
  if (encrypted) {
    warnings.add(
      'skipped-content',
      "The mail is encrypted for its recipient, so only its headers were read. Save it decrypted from the recipient's program.",
    );
  }
  const lines: Line[] = [
    ['From', displayed(mail.from)],
    ['To', displayed(mail.to)],
    ['Cc', displayed(mail.cc)],
    ['Bcc', displayed(mail.bcc)],
    ['Date', date],
    ['Subject', subject],
    ...(details?.lines ?? []),
  ];
  const filled = lines.filter((line): line is [string, string] => Boolean(line[1]?.trim()));
  return {
    metadata: withoutBlanks({
      subject,
      author: displayed(mail.from),
      created: sent,
      mail,
      custom: {},
      ...details?.metadata,
    }),
    warnings,
    sections: inPieces('body', [...(filled.length > 0 ? [namedValues('mail-headers', filled)] : []), ...blocks]),
    members,
  };
}

/** Exchange's own addresses, such as "/O=ORG/OU=SITE/CN=NAME", tell a reader nothing that the name does not. */
function displayed(addresses: MailAddress[] = []): string {
  return addresses
    .map(({ name, address }) =>
      name && address && !/^\/o=/i.test(address) ? `${name} <${address}>` : (name ?? address),
    )
    .join(', ');
}

/** For an attachment that has none. `index` counts from 0. */
export function attachmentName(index: number, mediaType: string | undefined): string {
  const format = findFormat((_, known) => known.mediaType === mediaType);
  const extension = format && knownFormat(format).extensions[0];
  return `attachment-${index + 1}${extension ? `.${extension}` : ''}`;
}
