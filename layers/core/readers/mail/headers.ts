// An Internet mail's headers, as metadata.
import { type Address, decodeWords } from 'postal-mime';
import type { MailAddress, MailHeaders } from '../../model/mail-metadata.js';
import { mailDate, withoutBlanks } from '../../model/metadata.js';

import type { MimeMessage } from './mime-tree.js';

const HAS_A_FIELD =
  /^(from|sender|to|cc|bcc|reply-to|subject|date|message-id|in-reply-to|references|mime-version|content-(type|transfer-encoding|length))$/;

export interface Envelope {
  subject?: string | undefined;
  /** In ISO 8601. */
  sent?: string | undefined;
  /** As the sender wrote it. */
  date?: string | undefined;
  mail: MailHeaders;
}

export function envelopeOf(headers: MimeMessage['headers']): Envelope {
  const header = (name: string) => headers.headers.find(({ key }) => key === name)?.value;
  const urgency = header('importance') ?? header('x-priority') ?? '';
  const mail: MailHeaders = {
    from: mailboxes(headers.from && [headers.from]),
    sender: mailboxes(headers.sender && [headers.sender]),
    to: mailboxes(headers.to),
    cc: mailboxes(headers.cc),
    bcc: mailboxes(headers.bcc),
    replyTo: mailboxes(headers.replyTo),
    messageId: headers.messageId,
    inReplyTo: headers.inReplyTo,
    references: messageIds(header('references')),
    utcOffset: utcOffsetIn(header('date')),
    // The last server to handle a mail writes the first of these.
    received: mailDate(/;([^;]*)$/.exec(header('received') ?? '')?.[1]),
    importance: /^(high|[12]\b)/i.test(urgency) ? 'high' : /^(low|[45]\b)/i.test(urgency) ? 'low' : undefined,
    sensitivity: (['personal', 'private', 'confidential'] as const).find((word) =>
      header('sensitivity')?.toLowerCase().includes(word),
    ),
    otherHeaders: headers.headers
      .filter(({ key, value }) => !HAS_A_FIELD.test(key) && value)
      .map(({ originalKey, value }) => ({ name: originalKey, value: decodeWords(value) })),
  };
  return { subject: headers.subject, sent: mailDate(header('date')), date: header('date'), mail: withoutBlanks(mail) };
}

const HOURS_BEHIND: Record<string, number> = { E: 5, C: 6, M: 7, P: 8 };

function utcOffsetIn(date = ''): string | undefined {
  const zone = /:\d\d(.*)/.exec(date.replace(/\([^()]*\)/g, ''))?.[1] ?? '';
  const [, hours, minutes] = /([+-]\d\d):?(\d\d)/.exec(zone) ?? [];
  if (hours) return `${hours}:${minutes}`.replace('-00:00', '+00:00');
  const [, region = '', season] = /\b([ECMP])([SD])T\b/.exec(zone.toUpperCase()) ?? [];
  if (season) return `-0${(HOURS_BEHIND[region] as number) - (season === 'D' ? 1 : 0)}:00`;
  return /\b(GMT|UTC?)\b|Z$/i.test(zone) ? '+00:00' : undefined;
}

export function messageIds(list: string | undefined): string[] {
  return list?.match(/<[^<>]+>/g) ?? [];
}

export function mailboxes(addresses: Address[] | undefined): MailAddress[] {
  // A group with no members, such as "undisclosed-recipients:;", still has a name to show.
  return (addresses ?? [])
    .flatMap((entry): MailAddress[] => (entry.group?.length ? entry.group : [entry]))
    .map(({ name, address }) => withoutBlanks({ name, address }));
}
