// MSG and TNEF, which are two ways to save one of Outlook's items.
import { openCompoundFile } from '../../../bytes/compound-file.js';
import type { MapiMessage } from '../../../bytes/mapi/message.js';
import { readMsg } from '../../../bytes/mapi/msg-file.js';
import { MESSAGE } from '../../../bytes/mapi/tags.js';
import { Texts } from '../../../bytes/mapi/texts.js';
import { readTnef } from '../../../bytes/mapi/tnef-file.js';
import { readAll, type Source } from '../../../bytes/source.js';
import type { Document } from '../../../model/document.js';
import { damaged } from '../../../model/errors.js';
import type { Settings } from '../../../model/options.js';
import { Warnings } from '../../../model/warnings.js';
import { mimeContent } from '../body.js';
import { type MailContent, mailDocument } from '../mail-document.js';
import { parseMime } from '../mime-tree.js';
import { attachmentsOf } from './attachments.js';
import { bodyOf } from './body.js';
import { detailsOf } from './details.js';
import { itemEnvelope } from './envelope.js';
import type { Item } from './item.js';

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  return itemDocument(await readMsg(await openCompoundFile(source, warnings)), settings, warnings);
}

export async function readWinmail(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  return itemDocument(readTnef(await readAll(source), warnings), settings, warnings);
}

async function itemDocument(message: MapiMessage, settings: Settings, warnings: Warnings): Promise<Document> {
  if (message.properties.size + message.attachments.length === 0) throw damaged('The item has no properties.');
  const item: Item = {
    ...message,
    texts: new Texts(message.properties, settings.encoding, warnings),
    settings,
    warnings,
  };
  const content = (await secureContent(item)) ?? (await ownContent(item));
  return mailDocument(await itemEnvelope(item), content, warnings, detailsOf(item));
}

async function ownContent(item: Item): Promise<MailContent> {
  const attachments = await attachmentsOf(item);
  const body = await bodyOf(item, attachments);
  return {
    blocks: body.blocks,
    members: [...attachments.map(({ member }) => member), ...body.members],
    // Rights management leaves a notice as the body, and the mail in this attachment.
    encrypted: attachments.some(({ name }) => name === 'message.rpmsg'),
  };
}

const P7M_HEADERS = 'Content-Type: application/pkcs7-mime; name=smime.p7m\nContent-Transfer-Encoding: base64\n\n';
const ASN1_SEQUENCE = 0x30;

/** Outlook keeps S/MIME as it came, in one attachment, since any change would break the signature ([MS-OXOSMIME] 2.1). */
async function secureContent({ texts, attachments, settings, warnings }: Item): Promise<MailContent | undefined> {
  const isSecure = /\.(SMIME|Secure)(\.|$)/i.test(texts.one(MESSAGE.class) ?? '') && attachments.length === 1;
  const bytes = isSecure ? await attachments[0]?.load() : undefined;
  if (!Buffer.isBuffer(bytes)) return undefined;
  const entity = bytes[0] === ASN1_SEQUENCE ? Buffer.from(P7M_HEADERS + bytes.toString('base64')) : bytes;
  if (!/^Content-Type:/im.test(entity.toString('latin1', 0, 1 << 16))) return undefined;
  return mimeContent(await parseMime(entity), settings, warnings);
}
