// A Notes document's fields, as a mail's headers and as metadata.
import { addressParser } from 'postal-mime';
import { type NotesItems, noteTime, valuesOf } from '../../../bytes/dxl.js';
import { textIn, type XmlElement } from '../../../bytes/xml.js';
import type { MailAddress, MailHeaders } from '../../../model/mail-metadata.js';
import { withoutBlanks } from '../../../model/metadata.js';
import { type Envelope, mailboxes, messageIds } from '../headers.js';
import type { Details, Line } from '../mail-document.js';

/** The forms of the mail template whose other fields only steer the mail. */
const MAIL_FORMS = /^(memo|reply|reply with history|appointment|notice|task|nondelivery report|return receipt)$/i;
const SHOWN_ELSEWHERE = /^(\$.*|Form|Body|Subject|From|SendTo|CopyTo|BlindCopyTo|PostedDate)$/i;
const IMPORTANCE: Record<string, MailHeaders['importance']> = { 1: 'high', 3: 'low' };

export function notesEnvelope(note: XmlElement, items: NotesItems): Envelope {
  // Beside each list of Notes names there may be one of Internet addresses, with "." where there is none.
  const addresses = (field: string) => {
    const onInternet = items.values(`INet${field}`);
    return items.values(field).flatMap((name, index) => addressOf(name, onInternet[index]));
  };
  const [, hours, minutes = '00'] = /([+-]\d\d)(\d\d)?$/.exec(textIn(items.named('PostedDate')[0]).trim()) ?? [];
  const mail: MailHeaders = {
    from: addresses('From'),
    to: addresses('SendTo'),
    cc: addresses('CopyTo'),
    bcc: addresses('BlindCopyTo'),
    replyTo: addresses('ReplyTo'),
    messageId: items.one('$MessageID'),
    inReplyTo: items.one('In_Reply_To'),
    references: messageIds(items.values('References').join(' ')),
    utcOffset: hours && `${hours}:${minutes}`,
    received: items.one('DeliveredDate'),
    importance: IMPORTANCE[Number(items.one('Importance'))],
    itemClass: note.attributes.form ?? items.one('Form'),
  };
  return { subject: items.one('Subject'), sent: items.one('PostedDate') ?? noteTime(note, 'created'), mail };
}

/** "CN=Sales/O=Orchard@Domain" is shown as "Sales/Orchard", as Notes shows it. */
function addressOf(written: string, onInternet: string | undefined): MailAddress[] {
  if (!/^CN=/i.test(written) && written.includes('@')) return mailboxes(addressParser(written));
  const name = written.replace(/(^|\/)(CN|OU\d?|O|C)=/gi, '$1').replace(/@[^@/]*$/, '');
  return [withoutBlanks({ name, address: onInternet?.includes('@') ? onInternet : undefined })];
}

export function detailsOf(items: NotesItems, { mail }: Envelope): Details {
  const fields = items.all
    .map((item): Line => [item.attributes.name ?? '', valuesOf(item).join('; ')])
    .filter((field): field is [string, string] => Boolean(field[1]) && !SHOWN_ELSEWHERE.test(field[0]));
  const custom = Object.fromEntries(fields);
  if (!MAIL_FORMS.test(mail.itemClass ?? '')) return { metadata: { custom }, lines: fields };
  const start = items.one('StartDateTime');
  if (/^task$/i.test(mail.itemClass ?? '')) {
    const due = items.one('DueDateTime', 'DueDate');
    return {
      metadata: { custom, task: withoutBlanks({ start, due }) },
      lines: Object.entries({ Start: start, Due: due }),
    };
  }
  if (!start) return { metadata: { custom }, lines: [] };
  const [end, location] = [items.one('EndDateTime'), items.one('Location', 'Room')];
  return {
    metadata: { custom, appointment: withoutBlanks({ start, end, location }) },
    lines: Object.entries({ Start: start, End: end, Location: location }),
  };
}
