import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { converted } from '../../../../fixtures/converted.js';
import { sample } from '../../../../fixtures/folders.js';
import { filePart, mail, multipart, textPart } from '../../../../fixtures/mail.js';

const HEADER_TEXT = 'From: Sales <sales@example.com>\nTo: buyers@example.com\nSubject: Prices\n\n';
const htmlPart = (html) => textPart(html, 'text/html; charset=utf-8');

async function read(body) {
  const result = await converted(mail(body));
  return { ...result, body: result.text.replace(HEADER_TEXT, '').trimEnd() };
}

test('the main headers open the text, and are typed metadata', async () => {
  const headers = [
    'From: =?iso-8859-1?Q?Comptabilit=E9?= <compta@example.com>',
    'To: a@example.com, "Sales, East" <b@example.com>',
    'Cc: undisclosed-recipients:;',
    'Date: Fri, 1 Mar 2024 10:30:00 +0100',
    'Subject: =?utf-8?B?4piD?= snow',
    'Message-ID: <1@example.com>',
  ];
  const { text, metadata } = await converted(mail(textPart('Body'), headers));
  expect(text).toBe(
    'From: Comptabilité <compta@example.com>\nTo: a@example.com, Sales, East <b@example.com>\nCc: undisclosed-recipients\nDate: Fri, 1 Mar 2024 10:30:00 +0100\nSubject: ☃ snow\n\nBody\n',
  );
  expect(metadata).toMatchObject({
    subject: '☃ snow',
    author: 'Comptabilité <compta@example.com>',
    created: '2024-03-01T09:30:00Z',
    mail: {
      to: [{ address: 'a@example.com' }, { name: 'Sales, East', address: 'b@example.com' }],
      messageId: '<1@example.com>',
    },
  });
});

test('of alternatives the best is read, unless it is empty', async () => {
  expect((await read(multipart('alternative', textPart('plain'), htmlPart('<p>rich')))).body).toBe('rich');
  expect((await read(multipart('alternative', textPart('plain'), htmlPart('<p> ')))).body).toBe('plain');
});

test('text on both sides of an attachment is all body', async () => {
  const { body, contents } = await read(
    multipart('mixed', textPart('before'), filePart('a.txt', 'attached', { type: 'text/plain' }), htmlPart('after')),
  );
  expect([body, contents]).toEqual(['before\n\nafter', [['a.txt', 'attached']]]);
});

test('attachments keep their bytes and their names, and one without a name gets one', async () => {
  const inner = mail(textPart('Forwarded'));
  const { members, body } = await read(
    multipart(
      'mixed',
      textPart('Note'),
      filePart('=?utf-8?Q?r=C3=A9colte.png?=', sample('harvest.png')),
      filePart('', inner, { type: 'message/rfc822', disposition: 'inline' }),
    ),
  );
  expect(members).toEqual([
    { name: 'récolte.png', bytes: sample('harvest.png') },
    { name: 'attachment-2.eml', bytes: inner },
  ]);
  expect(body).toBe('Note');
});

test('a picture that the body shows stays in it, and one that it does not is a member', async () => {
  const picture = (id) =>
    filePart(`${id}.png`, sample('harvest.png'), { type: 'image/png', disposition: 'inline', id });
  const { markdown, members } = await read(
    multipart('related', htmlPart('<img src="cid:shown" alt="Chart">'), picture('shown'), picture('spare')),
  );
  expect(markdown).toContain('![Chart](pictures/1.png)');
  expect(members.map(({ name }) => name)).toEqual(['spare.png']);
});

test('a body is read in its charset, and a missing or wrong one is guessed aloud', async () => {
  const bytes = iconv.encode('Договор поставки товаров', 'koi8-r');
  for (const [type, codes] of [
    ['text/plain; charset=koi8-r', []],
    ['text/plain', ['encoding-guessed']],
    ['text/plain; charset=us-ascii', ['encoding-guessed']],
  ]) {
    expect(await read(textPart(bytes, type))).toMatchObject({ body: 'Договор поставки товаров', codes });
  }
});

test('flowed lines are joined', async () => {
  expect((await read(textPart('one \r\nline\r\nnext', 'text/plain; format=flowed'))).body).toBe('one line\nnext');
});

test('a mail that is cut short keeps what is there, and is partial', async () => {
  const whole = multipart('mixed', textPart('Note'), filePart('a.bin', 'x'.repeat(500)));
  expect(await read(whole.subarray(0, -200))).toMatchObject({
    status: 'partial',
    body: 'Note',
    members: [{ name: 'a.bin' }],
  });
});

test('a multipart whose boundaries are missing is read as text', async () => {
  expect(await read(textPart('Still here', 'multipart/mixed; boundary=x'))).toMatchObject({
    body: 'Still here',
    codes: ['structure-simplified'],
  });
});

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['blank lines at the top', (text) => `\r\n\r\n${text}`],
  ['carriage returns alone', (text) => text.replaceAll('\r\n', '\r')],
  ["a mailbox's separator", (text) => `From sales@example.com Mon Jan  5 10:00:00 2026\n${text}`],
])('a mail saved with %s reads the same', async (_, saved) => {
  expect((await converted(saved(mail(textPart('Café')).toString()))).text).toBe(`${HEADER_TEXT}Café\n`);
});

test('a mailbox under the name of a message says that it is one', async () => {
  const one = `From sales@example.com Mon Jan  5 10:00:00 2026\n${mail(multipart('mixed', textPart('word '.repeat(20_000))))}\n`;
  expect(await converted(one + one, { name: 'a.eml' })).toMatchObject({
    status: 'partial',
    codes: ['skipped-content'],
  });
});
