import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { bytes } from '../../../../fixtures/binary.js';
import { converted } from '../../../../fixtures/converted.js';
import { savedFile } from '../../../../fixtures/folders.js';
import { filePart, mail, multipart, textPart } from '../../../../fixtures/mail.js';

test('the further headers are typed, or kept as they are', async () => {
  const headers = [
    'Received: by b; Fri, 1 Mar 2024 10:31:00 +0100 (CET)',
    'Received: by a; Fri, 1 Mar 2024 09:30:30 +0000',
    'From: a@example.com',
    'Sender: b@example.com',
    'References: <0@example.com>\r\n <1@example.com>',
    'X-Priority: 1 (Highest)',
    'Sensitivity: Company-Confidential',
    'X-Label: =?utf-8?Q?caf=C3=A9?=',
  ];
  const { mail: typed } = (await converted(mail(textPart('Body'), headers))).metadata;
  expect(typed).toMatchObject({
    sender: [{ address: 'b@example.com' }],
    references: ['<0@example.com>', '<1@example.com>'],
    received: '2024-03-01T09:31:00Z',
    importance: 'high',
    sensitivity: 'confidential',
  });
  expect([typed.otherHeaders.length, typed.otherHeaders.at(-1)]).toEqual([5, { name: 'X-Label', value: 'café' }]);
});

test("a date without a zone does not get this machine's, and nonsense is no date", async () => {
  const created = async (date) =>
    (await converted(mail(textPart('Body'), ['From: a@example.com', `Date: ${date}`]))).metadata.created;
  expect([
    await created('Fri, 1 Mar 2024 10:30:00'),
    await created('1 Mar 2024 10:30 EST'),
    await created('soon'),
  ]).toEqual(['2024-03-01T10:30:00', '2024-03-01T15:30:00Z', undefined]);
});

test("raw headers are read in the body's code page", async () => {
  const koi = (text) => iconv.encode(text, 'koi8-r');
  const { text } = await converted(
    mail(textPart(koi('Текст'), 'text/plain; charset=koi8-r'), ['From: a@example.com', koi('Subject: Счёт за яблоки')]),
  );
  expect(text).toBe('From: a@example.com\nSubject: Счёт за яблоки\n\nТекст\n');
});

test('a uuencoded attachment is decoded', async () => {
  const part = bytes(
    'Content-Disposition: attachment; filename=a.txt\r\nContent-Transfer-Encoding: x-uuencode\r\n\r\nbegin 644 a.txt\r\n%4&5A<G,\r\n`\r\nend\r\n',
  );
  expect((await converted(mail(multipart('mixed', textPart('Hi'), part)))).contents).toEqual([['a.txt', 'Pears']]);
});

test('EMLX is read without its length and its property list, even where the length is wrong', async () => {
  const list = '<?xml version="1.0"?>\n<!DOCTYPE plist PUBLIC "" "">\n<plist><dict/></plist>\n';
  const message = mail(textPart('Body'));
  for (const length of [message.length, message.length - 9]) {
    expect(await converted(bytes(`${length}   \n`, message, list))).toMatchObject({
      format: { id: 'emlx' },
      text: expect.stringMatching(/Prices\n\nBody\n$/),
    });
  }
});

test('an attachment that Apple Mail keeps apart is not passed off as empty', async () => {
  const stub = bytes('Content-Disposition: attachment; filename=a.pdf\r\nX-Apple-Content-Length: 5000\r\n\r\n');
  const { status, members } = await converted(bytes('999\n', mail(multipart('mixed', textPart('Hi'), stub))));
  expect([status, members[0].error.code]).toEqual(['partial', 'unreadable']);
});

test.each([
  ['clear', ['terms.txt', 'smime.p7s']],
  ['opaque', ['terms.txt']],
  ['streamed', ['terms.txt']],
])('a signed mail (%s) gives its body and attachments', async (kind, names) => {
  const { status, text, members, metadata } = await converted(savedFile(`mail/signed-${kind}.eml`));
  expect([status, members.map(({ name }) => name), metadata.mail.signed]).toEqual(['ok', names, true]);
  expect(text).toBe('From: sales@example.com\nTo: buyers@example.com\nSubject: Prices\n\nThe price is agreed.\n');
});

test('an encrypted mail keeps its headers, and says what was not read', async () => {
  const { status, metadata, members, warnings } = await converted(savedFile('mail/encrypted.eml'));
  expect([status, metadata.subject, metadata.mail.encrypted, warnings[0].message]).toEqual([
    'partial',
    'Prices',
    true,
    expect.stringContaining('encrypted'),
  ]);
  expect((await converted(members[0].bytes)).error.message).toContain('private key');
});

test('a signed file that is attached stays a file, and holds what was signed; a bare signature holds nothing', async () => {
  const signed = filePart('offer.txt.p7m', savedFile('mail/entity.p7m'), { type: 'application/pkcs7-mime' });
  const [member] = (await converted(mail(multipart('mixed', textPart('Hi'), signed)))).members;
  expect((await converted(member.bytes, { name: member.name })).contents).toEqual([
    ['offer.txt', expect.stringContaining('The price is agreed.')],
  ]);
  const signature = (await converted(savedFile('mail/signed-clear.eml'))).members[1];
  expect((await converted(signature.bytes)).format.id).toBe('pkcs7-signature');
});
