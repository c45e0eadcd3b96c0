import { isCompoundFile } from '../../../bytes/compound-file.js';
import { integerOf, isMessage, type MapiAttachment, type MapiMessage, timeOf } from '../../../bytes/mapi/message.js';
import { writeMsg } from '../../../bytes/mapi/msg-writer.js';
import { ATTACHED, ATTACHMENT, MESSAGE } from '../../../bytes/mapi/tags.js';
import { DocumentError, damaged } from '../../../model/errors.js';
import { type Member, nameFromTitle } from '../../../model/member.js';
import { isoDate } from '../../../model/metadata.js';
import type { InlinePart } from '../body-text.js';
import { attachmentName } from '../mail-document.js';
import type { Item } from './item.js';

export interface Attachment extends InlinePart {
  member: Member;
}

export async function attachmentsOf(item: Item): Promise<Attachment[]> {
  const attachments: Attachment[] = [];
  for (const [index, stored] of item.attachments.entries()) {
    const text = (key: number) => item.texts.one(key, stored.properties);
    const member = await memberOf(stored, index, item);
    member.modified = isoDate(timeOf(stored.properties, ATTACHMENT.modified));
    const contentId = text(ATTACHMENT.contentId)?.replace(/^<|>$/g, '');
    attachments.push({ member, name: member.name, contentId, location: text(ATTACHMENT.location) });
  }
  return attachments;
}

async function memberOf({ properties, load }: MapiAttachment, index: number, item: Item): Promise<Member> {
  const { texts, warnings } = item;
  const text = (key: number) => texts.one(key, properties);
  const title = text(ATTACHMENT.name) ?? text(ATTACHMENT.shortName) ?? text(ATTACHMENT.displayName);
  const name = title ?? attachmentName(index, text(ATTACHMENT.mediaType)?.toLowerCase());
  const method = integerOf(properties, ATTACHMENT.method) ?? ATTACHED.byValue;
  const data = await warnings.sparing(`The attachment ${JSON.stringify(name)}`, load);
  if (!data) {
    const link = Object.values(ATTACHED).includes(method)
      ? undefined
      : (text(ATTACHMENT.longPath) ?? text(ATTACHMENT.path));
    return { name, content: () => thrown(link ? onlyLinked(link) : damaged('The data of the attachment is missing.')) };
  }
  if (isMessage(data)) {
    const subject = nameFromTitle(texts.one(MESSAGE.subject, data.properties) ?? title, name);
    return { name: `${subject.replace(/\.msg$/i, '')}.msg`, content: () => asFile(data, item) };
  }
  if (Buffer.isBuffer(data) && !(method === ATTACHED.oleObject && isCompoundFile(data))) {
    const isNestedWinmail = method === ATTACHED.message && !/\.\w{2,4}$/.test(name);
    return {
      name: isNestedWinmail ? `${nameFromTitle(name, '')}.tnef` : name,
      size: data.length,
      content: () => [data],
    };
  }
  const { embeddedMembers } = await import('../../office/embedded.js');
  for await (const member of embeddedMembers([{ name, load: async () => data }], warnings)) return member;
  return { name, content: () => thrown(damaged('The embedded object holds no file.')) };
}

/** An attached item relies on its parent's code page, and must take it along. */
async function* asFile(message: MapiMessage, parent: Item): AsyncGenerator<Buffer> {
  const keys = [MESSAGE.codePage, MESSAGE.internetCodePage, MESSAGE.locale];
  const namesItsOwn = keys.some((key) => message.properties.has(key));
  const inherited = namesItsOwn ? [] : [...parent.properties].filter(([key]) => keys.includes(key as number));
  yield await writeMsg({ ...message, properties: new Map([...inherited, ...message.properties]) });
}

function onlyLinked(link: string): DocumentError {
  return new DocumentError('unreadable', `The attachment is only a link, to ${link}. Convert that file itself.`);
}

function thrown(error: DocumentError): never {
  throw error;
}
