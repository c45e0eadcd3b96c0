import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { unscrambler } from '../../../../layers/core/containers/pst/scrambling.ts';
import { open } from '../../../../layers/core/index.ts';
import { converted } from '../../../fixtures/converted.js';
import { countingSource } from '../../../fixtures/counting-source.js';
import { attachment, recipient, SETS, string8 } from '../../../fixtures/outlook.js';
import { pst } from '../../../fixtures/pst.js';
import { noise } from '../../../fixtures/seven-zip.js';

describe('mbox', () => {
  const SEPARATOR = 'From sales@example.com Fri Mar  1 09:30:00 2024\n';
  const message = (subject, body, more = '') => `From: sales@example.com\nSubject: ${subject}\n${more}\n${body}`;
  const mbox = (...messages) => messages.map((one) => `${SEPARATOR}${one}\n`).join('');
  const read = (text) => converted(text, { name: 'inbox.mbox' });

  test('each message is a member, named by its subject and dated', async () => {
    const messages = [
      message('=?utf-8?Q?r=C3=A9colte?= 1/2\n again', 'One\n', 'Date: Fri, 1 Mar 2024 10:30:00 +0100\n'),
      message('', 'Two\n'),
    ];
    const { contents, text } = await read(mbox(...messages));
    expect(contents).toEqual([
      ['récolte 1_2 again.eml', messages[0]],
      ['message-2.eml', messages[1]],
    ]);
    expect(text).toContain('\t2024-03-01T09:30:00Z\n');
  });

  test.each(['\n', '\r\n', '\r'])('a body\'s own "From " is no separator, and quoting is undone (%j)', async (end) => {
    const body = (quote) => `From the orchard at 10:30\nwe write.\n\n${quote}From here\n${quote}>From there\n`;
    const { contents } = await read(mbox(message('A', body('>')), message('B', 'Two\n')).replaceAll('\n', end));
    expect(contents.map(([, content]) => content)).toEqual(
      [message('A', body('')), message('B', 'Two\n')].map((one) => one.replaceAll('\n', end)),
    );
  });

  test('a stated length keeps a mailbox inside a message whole, and a wrong one is ignored', async () => {
    const inner = `Forwarded:\n\n${SEPARATOR}Subject: inner\n\nText\n`;
    const names = async (length) =>
      (await read(mbox(message('A', inner, `Content-Length: ${length}\n`), message('B', 'Two\n')))).members.map(
        ({ name }) => name,
      );
    expect(await names(inner.length)).toEqual(['A.eml', 'B.eml']);
    expect(await names(999_999)).toEqual(['A.eml', 'inner.eml', 'B.eml']);
  });

  test('separators and quoted lines are found wherever the chunks end, and sizes are exact', async () => {
    const padding = fc.oneof(
      fc.integer({ min: 2 ** 16 - 80, max: 2 ** 16 - 20 }),
      fc.integer({ min: 2 ** 20 - 80, max: 2 ** 20 - 20 }),
    );
    const property = fc.asyncProperty(padding, async (length) => {
      const body = (quote) => `${'x'.repeat(length)}\n${quote}From a\n`;
      const bytes = Buffer.from(mbox(message('A', body('>')), message('B', 'Two\n')));
      const expected = [message('A', body('')), message('B', 'Two\n')];
      expect((await read(bytes)).contents.map(([, content], index) => content === expected[index])).toEqual([
        true,
        true,
      ]);
      expect((await (await open({ name: 'a.mbox', bytes })).members()).map(({ size }) => size)).toEqual(
        expected.map((one) => one.length),
      );
    });
    await fc.assert(property, { seed: 5, numRuns: 80 });
  });

  test('a mailbox that an editor saved as UTF-16 is read', async () => {
    const saved = Buffer.from(`\ufeff${mbox(message('Café', 'One\n'), message('B', 'Two\n'))}`, 'utf16le');
    expect((await read(saved)).members.map(({ name }) => name)).toEqual(['Café.eml', 'B.eml']);
  });

  test('a message with hardly any headers is still read as a mail', async () => {
    const [member] = (await read(mbox('Subject: =?utf-8?Q?caf=C3=A9?=\n\nText\n', message('B', 'Two\n')))).members;
    expect((await converted(member.bytes, { name: member.name })).metadata.subject).toBe('café');
  });
});

describe('PST and OST', () => {
  const TERMS = noise(200);
  const forwarded = {
    properties: [
      [0x37, 'Old prices'],
      [0x1000, 'As last year.'],
    ],
  };
  const offer = {
    properties: [
      [0x1a, 'IPM.Note'],
      [0x37, '\x01\x05RE: Prices'],
      [0x42, 'Sales'],
      [0x5d02, 'sales@example.com'],
      [0xe06, new Date('2024-03-01T09:30:00Z')],
      [0x1000, TERMS],
      [
        [SETS.strings, 'Keywords'],
        ['Red', 'Urgent'],
      ],
    ],
    recipients: [recipient(1, 'Buyers', 'buyers@example.com'), recipient(2, 'Legal', 'legal@example.com')],
    attachments: [attachment('terms.txt', TERMS), attachment('', forwarded)],
  };
  const meeting = {
    properties: [
      [0x1a, 'IPM.Appointment'],
      [0x37, 'Tasting'],
      [[SETS.appointment, 0x8208], 'Cellar'],
    ],
  };
  const folders = [
    {
      name: 'Top',
      folders: [
        { name: 'Inbox', items: [offer], folders: [{ name: 'A/B' }] },
        { name: 'Calendar', items: [meeting] },
      ],
    },
  ];

  test.each([
    ['ansi', 0],
    ['ansi', 1],
    ['unicode', 1],
    ['unicode', 2],
    ['large', 0],
  ])(
    'a store of the %s layout, scrambled in way %d, gives its items whole and in their folders',
    async (layout, scrambling) => {
      const store = await converted(pst(folders, { layout, scrambling }));
      expect([store.status, store.members.map(({ name }) => name)]).toEqual([
        'ok',
        ['Top/Inbox/RE: Prices.msg', 'Top/Calendar/Tasting.msg'],
      ]);
      expect(store.text).toMatch(
        /^Top\/Inbox\/RE: Prices.msg\t\d+\t2024-03-01T09:30:00Z\nTop\/Inbox\/A_B\/\t+folder$/m,
      );

      const mail = await converted(store.members[0].bytes);
      expect(mail.text).toBe(
        `From: Sales <sales@example.com>\nTo: Buyers <buyers@example.com>\nCc: Legal <legal@example.com>\nDate: 2024-03-01T09:30:00Z\nSubject: RE: Prices\nCategories: Red, Urgent\n\n${TERMS}\n`,
      );
      expect([mail.contents[0], mail.members[1].name]).toEqual([['terms.txt', TERMS], 'Old prices.msg']);
      expect((await converted(mail.members[1].bytes)).text).toContain('As last year.');
      expect((await converted(store.members[1].bytes)).metadata.appointment).toEqual({ location: 'Cellar' });
    },
  );

  test("the tables are the specification's", () => {
    expect([...unscrambler(1)(Buffer.from([65, 54, 19, 98, 61]))]).toEqual([0, 1, 2, 3, 255]);
    const once = unscrambler(2)(Buffer.from('orchard'), 0x12345678);
    expect([once.equals(Buffer.from('orchard')), String(unscrambler(2)(once, 0x12345678))]).toEqual([false, 'orchard']);
  });

  test('the same store always gives the same bytes', async () => {
    const [first, second] = [await converted(pst(folders)), await converted(pst(folders))];
    expect(first.members[0].bytes.equals(second.members[0].bytes)).toBe(true);
  });

  test("an old store's names are read in their code page", async () => {
    const russian = (text) => string8(iconv.encode(text, 'windows-1251'));
    const item = {
      properties: [
        [0x37, russian('Счёт')],
        [0x3ffd, 1251],
      ],
    };
    const { members } = await converted(
      pst([{ name: russian('Входящие сообщения'), items: [item] }], { layout: 'ansi' }),
    );
    expect(members[0].name).toBe('Входящие сообщения/Счёт.msg');
  });

  test('an unreadable item or attachment costs only itself, and an item whose folder is gone is kept', async () => {
    const attachments = [{ ...attachment('lost.txt', 'x'), isLost: true }, attachment('kept.txt', 'here')];
    const items = [{ isBroken: true }, { properties: [[0x37, 'Two']], attachments }, { ...meeting, isOrphan: true }];
    const { status, members } = await converted(pst([{ name: 'Inbox', items }]));
    expect([status, members.map(({ name, error }) => [name, error?.code])]).toEqual([
      'partial',
      [
        ['Inbox/Untitled.msg', 'damaged'],
        ['Inbox/Two.msg', undefined],
        ['Items with no folder/Tasting.msg', undefined],
      ],
    ]);
    const mail = await converted(members[1].bytes);
    expect([mail.members[0].error.code, mail.contents[1]]).toEqual(['damaged', ['kept.txt', 'here']]);
  });

  test('one item is had without reading the others', async () => {
    const items = Array.from({ length: 30 }, (_, index) => ({
      properties: [[0x37, `No. ${index}`]],
      attachments: [attachment('a', noise(5000, index))],
    }));
    const source = countingSource(pst([{ name: 'Inbox', items }], { scrambling: 0 }));
    expect((await (await open(source)).openMember(2)).name).toBe('Inbox/No. 1.msg');
    expect(source.bytesRead).toBeLessThan(0.4 * source.size);
  });

  test('a store that is cut short, or protected by Windows, says so', async () => {
    const store = pst(folders);
    expect((await converted(store.subarray(0, 3000))).error).toMatchObject({
      code: 'damaged',
      message: expect.stringContaining('cut short'),
    });
    store[513] = 0x10;
    expect((await converted(store)).error.message).toContain('Windows Information Protection');
  });
});
