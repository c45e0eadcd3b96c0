import { integerOf, type Properties, timeOf } from '../../../bytes/mapi/message.js';
import { AUTHOR, MESSAGE, RECIPIENT, SENDER } from '../../../bytes/mapi/tags.js';
import type { MailAddress, MailHeaders } from '../../../model/mail-metadata.js';
import { isoDate, withoutBlanks } from '../../../model/metadata.js';
import { type Envelope, envelopeOf, messageIds } from '../headers.js';
import { parseMime } from '../mime-tree.js';
import type { Item } from './item.js';

const RECIPIENT_KIND = { to: 1, cc: 2, bcc: 3, mask: 0x0f };
const IMPORTANCE = ['low', undefined, 'high'] as const;
const SENSITIVITY = [undefined, 'personal', 'private', 'confidential'] as const;

/** From the item's own properties. The headers that it arrived with fill the gaps. */
export async function itemEnvelope(item: Item): Promise<Envelope> {
  const { properties, recipients, texts } = item;
  const arrived = await transportEnvelope(item);
  const addressIn = (fields: typeof AUTHOR, owner: Properties): MailAddress[] => {
    const [name, address] = [
      texts.one(fields.name, owner),
      texts.one(fields.smtpAddress, owner) ?? texts.one(fields.address, owner),
    ];
    // Outlook puts a name that it did not find in an address book in quotation marks.
    const bare = name?.replace(/^'(.*)'$/, '$1');
    return name || address ? [withoutBlanks({ name: bare === address ? undefined : bare, address })] : [];
  };
  const names = (key: number) => (texts.one(key)?.split(';') ?? []).map((name) => ({ name: name.trim() }));
  const addressed = (kind: number, written: MailAddress[] | undefined, displayKey: number) => {
    const listed = recipients
      .filter((recipient) => ((integerOf(recipient, RECIPIENT.kind) ?? 0) & RECIPIENT_KIND.mask || 1) === kind)
      .flatMap((recipient) => addressIn(RECIPIENT, recipient));
    return listed.length > 0 ? listed : (written ?? names(displayKey));
  };

  const [author, sender] = [addressIn(AUTHOR, properties), addressIn(SENDER, properties)];
  const own = author.length > 0 ? author : sender;
  const mail: MailHeaders = {
    from: own[0]?.address?.includes('@') ? own : (arrived?.mail.from ?? own),
    sender: sender[0]?.name === own[0]?.name ? [] : sender,
    to: addressed(RECIPIENT_KIND.to, arrived?.mail.to, MESSAGE.displayTo),
    cc: addressed(RECIPIENT_KIND.cc, arrived?.mail.cc, MESSAGE.displayCc),
    bcc: addressed(RECIPIENT_KIND.bcc, arrived?.mail.bcc, MESSAGE.displayBcc),
    replyTo: arrived?.mail.replyTo ?? names(MESSAGE.replyNames),
    messageId: texts.one(MESSAGE.messageId),
    inReplyTo: texts.one(MESSAGE.inReplyTo),
    references: messageIds(texts.one(MESSAGE.references)),
    received: isoDate(timeOf(properties, MESSAGE.delivered)),
    importance: IMPORTANCE[integerOf(properties, MESSAGE.importance) ?? 1],
    sensitivity: SENSITIVITY[integerOf(properties, MESSAGE.sensitivity) ?? 0],
    itemClass: texts.one(MESSAGE.class),
  };
  const timeAt = (key: number) => isoDate(timeOf(properties, key));
  return {
    subject: texts.one(MESSAGE.subject) ?? texts.one(MESSAGE.topic) ?? arrived?.subject,
    sent: timeAt(MESSAGE.submitted) ?? arrived?.sent ?? timeAt(MESSAGE.delivered) ?? timeAt(MESSAGE.created),
    date: arrived?.date,
    mail: { ...arrived?.mail, ...withoutBlanks(mail) },
  };
}

async function transportEnvelope({ texts, warnings }: Item): Promise<Envelope | undefined> {
  // Exchange puts a line of its own first, and the headers of the MIME parts after a blank one.
  const [headers] =
    texts
      .one(MESSAGE.transportHeaders)
      ?.replace(/^\s*(Microsoft Mail.*\s+)?/, '')
      .split(/\n\r?\n/, 1) ?? [];
  if (!headers) return undefined;
  return warnings.sparing("The mail's headers", async () =>
    envelopeOf((await parseMime(Buffer.from(`${headers}\n\n`))).headers),
  );
}
