// An item has its body in up to three forms. The richest that has anything in it is read.

import { encodingOfCodePage } from '../../../bytes/code-pages.js';
import { decompressRtf } from '../../../bytes/mapi/compressed-rtf.js';
import { integerOf, TYPE } from '../../../bytes/mapi/message.js';
import { MESSAGE } from '../../../bytes/mapi/tags.js';
import { bytesSource, concatenate } from '../../../bytes/source.js';
import { readText } from '../../../bytes/text.js';
import { htmlBodyBlocks, plainBlocks } from '../body-text.js';
import type { MailContent } from '../mail-document.js';
import type { Attachment } from './attachments.js';
import type { Item } from './item.js';
import { isStale } from './stale-body.js';

export async function bodyOf(item: Item, attachments: Attachment[]): Promise<MailContent> {
  const { properties, texts, warnings } = item;
  const plain = texts.one(MESSAGE.body);
  const fromHtml = async (html: string | undefined): Promise<MailContent> => {
    const show =
      ({ member }: Attachment) =>
      async () =>
        concatenate(member.content());
    return { blocks: html ? await htmlBodyBlocks(html, attachments, show, warnings) : [], members: [] };
  };
  const fromRtf = async (): Promise<MailContent | undefined> => {
    const [packed] = properties.get(MESSAGE.rtf)?.values ?? [];
    if (!packed?.length) return undefined;
    const rtf = decompressRtf(packed);
    // Outlook wraps other kinds of body in RTF, and says so at the top ([MS-OXRTFEX] 2.1.3.1).
    const origin = /\\from(html1|text)/.exec(rtf.toString('latin1', 0, 256))?.[1];
    if (origin === 'text' && plain) return undefined;
    if (origin !== 'html1') return richText(rtf, item);
    return fromHtml((await import('./html-in-rtf.js')).htmlInRtf(rtf, item.settings.encoding, warnings));
  };
  for (const reading of [async () => fromHtml(await htmlOf(item)), fromRtf]) {
    const body = await warnings.sparing('The formatted body of the mail', reading);
    if (!body || body.blocks.length + body.members.length === 0) continue;
    if (body.members.length > 0 || !isStale(body.blocks, plain ?? '')) return body;
    warnings.add('structure-simplified', 'A formatted body lacks text that the plain one has, and was passed over.');
  }
  return { blocks: plainBlocks(plain ?? ''), members: [] };
}

async function htmlOf({ properties, texts, settings, warnings }: Item): Promise<string | undefined> {
  const { type, values: [bytes] = [] } = properties.get(MESSAGE.html) ?? {};
  if (!bytes || type === TYPE.string) return texts.one(MESSAGE.html);
  const codePage = integerOf(properties, MESSAGE.internetCodePage);
  const declared = codePage
    ? encodingOfCodePage(codePage)
    : (await import('../../html/html.js')).declaredHtmlEncoding(bytes);
  if (!declared) return texts.decode(bytes);
  return (await readText(bytesSource(bytes), { declared, chosen: settings.encoding }, warnings)).text.replaceAll(
    '\0',
    '',
  );
}

async function richText(rtf: Buffer, { settings, warnings }: Item): Promise<MailContent> {
  const { read } = await import('../../word/rtf/rtf.js');
  const { sections, members = [] } = await read(bytesSource(rtf), settings, warnings);
  const content: MailContent = { blocks: [], members: [] };
  for await (const { blocks } of sections) for (const block of blocks) content.blocks.push(block);
  for await (const member of members) content.members.push(member);
  return content;
}
