import type { Address } from 'postal-mime';
import { namedValues } from '../../model/building.js';
import type { Block } from '../../model/document.js';
import { isoDate, type MailAddress, type Metadata, withoutBlanks } from '../../model/metadata.js';
import type { MimeMessage } from './mime-tree.js';

export function mailMetadata(headers: MimeMessage['headers']): Metadata {
  const from = mailboxes(headers.from && [headers.from]);
  return withoutBlanks({
    subject: headers.subject,
    author: displayed(from),
    created: isoDate(headers.date),
    mail: withoutBlanks({
      from,
      to: mailboxes(headers.to),
      cc: mailboxes(headers.cc),
      bcc: mailboxes(headers.bcc),
      replyTo: mailboxes(headers.replyTo),
      messageId: headers.messageId,
      inReplyTo: headers.inReplyTo,
    }),
    custom: {},
  });
}

/** The main headers, as a mail program shows them above the body. `date` is as the sender wrote it. */
export function headerBlocks({ mail, subject }: Metadata, date: string | undefined): Block[] {
  const lines = Object.entries(
    withoutBlanks({
      From: displayed(mail?.from),
      To: displayed(mail?.to),
      Cc: displayed(mail?.cc),
      Bcc: displayed(mail?.bcc),
      Date: date ?? '',
      Subject: subject ?? '',
    }),
  );
  return lines.length > 0 ? [namedValues('mail-headers', lines)] : [];
}

function mailboxes(addresses: Address[] | undefined): MailAddress[] {
  // A group with no members, such as "undisclosed-recipients:;", still has a name to show.
  return (addresses ?? [])
    .flatMap((entry): MailAddress[] => (entry.group?.length ? entry.group : [entry]))
    .map(({ name, address }) => withoutBlanks({ name, address }));
}

function displayed(addresses: MailAddress[] = []): string {
  return addresses
    .map(({ name, address }) => (name && address ? `${name} <${address}>` : (name ?? address)))
    .join(', ');
}
