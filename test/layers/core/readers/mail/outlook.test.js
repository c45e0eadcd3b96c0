import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { decompressRtf } from '../../../../../layers/core/bytes/mapi/compressed-rtf.ts';
import { namedKey, nameTables, propertySet } from '../../../../../layers/core/bytes/mapi/names.ts';
import { bytes, nativeStream, packagerData, u16, u32, utf16, zeros } from '../../../../fixtures/binary.js';
import { converted, runWith } from '../../../../fixtures/converted.js';
import { sample, savedFile } from '../../../../fixtures/folders.js';
import {
  attachment,
  compressedRtf,
  double,
  msg,
  recipient,
  SETS,
  string8,
  tnef,
  tnefAttribute,
} from '../../../../fixtures/outlook.js';

const [CLASS, SUBJECT, BODY, RTF, HTML] = [0x1a, 0x37, 0x1000, 0x1009, 0x1013];
const [CODE_PAGE, INTERNET_CODE_PAGE, LOCALE] = [0x3ffd, 0x3fde, 0x3ff1];
const SENT = new Date('2024-03-01T09:30:00Z');

describe.each([
  ['msg', msg],
  ['tnef', tnef],
])('%s', (id, save) => {
  const read = (properties, more, options) => converted(save({ properties, ...more }), options);

  test('headers open the text, and are typed metadata', async () => {
    const { format, text, metadata } = await read(
      [
        [CLASS, 'IPM.Note'],
        [SUBJECT, 'Récolte'],
        [0x42, 'Sales'],
        [0x5d02, 'sales@example.com'],
        [0xc1a, 'Front desk'],
        [0x39, SENT],
        [0x17, 2],
        [0x36, 3],
        [0x1035, '<2@example.com>'],
        [0x1039, '<0@example.com> <1@example.com>'],
        [BODY, 'One\r\n\r\nTwo\r\n'],
      ],
      { recipients: [recipient(1, 'Buyers', 'buyers@example.com'), recipient(3, "'x@example.com'", 'x@example.com')] },
    );
    expect([format.id, text]).toEqual([
      id,
      'From: Sales <sales@example.com>\nTo: Buyers <buyers@example.com>\nBcc: x@example.com\nDate: 2024-03-01T09:30:00Z\nSubject: Récolte\n\nOne\n\nTwo\n',
    ]);
    expect(metadata).toEqual({
      subject: 'Récolte',
      author: 'Sales <sales@example.com>',
      created: '2024-03-01T09:30:00Z',
      custom: {},
      mail: {
        from: [{ name: 'Sales', address: 'sales@example.com' }],
        sender: [{ name: 'Front desk' }],
        to: [{ name: 'Buyers', address: 'buyers@example.com' }],
        bcc: [{ address: 'x@example.com' }],
        messageId: '<2@example.com>',
        references: ['<0@example.com>', '<1@example.com>'],
        importance: 'high',
        sensitivity: 'confidential',
        itemClass: 'IPM.Note',
      },
    });
  });

  test("the headers that it arrived with replace Exchange's own address", async () => {
    const headers =
      'Microsoft Mail Internet Headers Version 2.0\r\nFrom: Sales <sales@example.com>\r\nX-Mailer: Quill\r\n\r\n--part\r\nFrom: no';
    const { metadata } = await read([
      [0x42, 'Sales'],
      [0x65, '/O=ORCHARD/CN=SALES'],
      [0x7d, headers],
    ]);
    expect(metadata.mail).toEqual({
      from: [{ name: 'Sales', address: 'sales@example.com' }],
      otherHeaders: [{ name: 'X-Mailer', value: 'Quill' }],
    });
  });

  test('one body is read: HTML, else rich text, else plain', async () => {
    const [html, rtf, plain] = [
      [HTML, Buffer.from('<i>Ripe</i> pears')],
      [RTF, compressedRtf('{\\rtf1{\\b Ripe} pears}')],
      [BODY, 'Ripe pears'],
    ];
    for (const [bodies, style] of [
      [[html, rtf, plain], { italic: true }],
      [[[HTML, Buffer.from('<p> ')], rtf, plain], { bold: true, size: 12 }],
      [[plain], undefined],
    ]) {
      const result = await read(bodies);
      expect([result.text, runWith(result, 'Ripe').style]).toEqual(['Ripe pears\n', style]);
    }
  });

  test('HTML that is wrapped in RTF is unwrapped, with its pictures', async () => {
    const rtf =
      '{\\rtf1\\ansi\\ansicpg1251\\fromhtml1{\\fonttbl{\\f0 Arial;}}{\\*\\htmltag64 <h1>}\\htmlrtf {\\b x\\htmlrtf0 \\\'c4\\\'e0 \\u9731? <a>\\htmlrtf }\\htmlrtf0{\\*\\htmltag72 </h1>}{\\*\\mhtmltag84 <img src="http://x">}{\\*\\htmltag84 <img src="cid:logo">}}';
    const { markdown, resources } = await read([[RTF, compressedRtf(rtf)]], {
      attachments: [attachment('logo.png', sample('harvest.png'), [0x3712, 'logo'])],
    });
    expect([markdown, resources.length]).toEqual(['# Да ☃ \\<a>\n\n![](pictures/1.png)\n', 1]);
  });

  test('HTML from before an edit is passed over, but not for a plain text that only excuses itself', async () => {
    const stale = await read([
      [HTML, Buffer.from('<b>Ripe pears</b>')],
      [BODY, 'Ripe pears\r\nPayment within thirty days'],
    ]);
    expect([stale.text, stale.codes]).toEqual(['Ripe pears\nPayment within thirty days\n', ['structure-simplified']]);
    const excused = await read([
      [HTML, Buffer.from('Ripe pears and sweet plums are ready')],
      [BODY, 'Needs another viewer'],
    ]);
    const linked = await read([
      [HTML, Buffer.from('<b>Pears</b>')],
      [BODY, 'Pears\r\n<https://example.com/ripe/pears/today>\r\n[cid:image001.png]'],
    ]);
    expect([excused.text, linked.text]).toEqual(['Ripe pears and sweet plums are ready\n', 'Pears\n']);
  });

  test('a damaged rich text falls back on the plain', async () => {
    expect(
      await read([
        [RTF, zeros(20)],
        [BODY, 'Plain'],
      ]),
    ).toMatchObject({ text: 'Plain\n', codes: ['damaged-part'] });
  });

  test.each([
    [
      'its own code page',
      'big5',
      '格式測試',
      [
        [CODE_PAGE, 950],
        [LOCALE, 1033],
      ],
    ],
    ["the Windows twin of the Internet's", 'windows-1251', 'Счёт', [[INTERNET_CODE_PAGE, 20866]]],
    ["the Windows twin of the Internet's", 'shift_jis', '会議', [[INTERNET_CODE_PAGE, 50220]]],
    [
      'its language, under a claim of UTF-8',
      'windows-1250',
      'Łódź',
      [
        [INTERNET_CODE_PAGE, 65001],
        [LOCALE, 0x415],
      ],
    ],
    [
      'a true claim of UTF-8',
      'utf-8',
      'Łódź',
      [
        [INTERNET_CODE_PAGE, 65001],
        [LOCALE, 0x415],
      ],
    ],
  ])('old strings are read by %s (%s)', async (_, encoding, text, hints) => {
    const old = string8([iconv.encode(text, encoding), '\0']);
    expect(await read([[SUBJECT, old], [BODY, old], ...hints], { attachments: [attachment(old, 'a')] })).toMatchObject({
      text: `Subject: ${text}\n\n${text}\n`,
      codes: [],
      contents: [[text, 'a']],
    });
  });

  test('with no code page it guesses and says so, unless it is told', async () => {
    const properties = [
      [BODY, string8(iconv.encode('Ваше сообщение получено и передано в обработку', 'windows-1251'))],
    ];
    expect(await read(properties)).toMatchObject({
      text: expect.stringContaining('Ваше'),
      codes: ['encoding-guessed'],
    });
    expect((await read(properties, {}, { encoding: 'windows-1251' })).codes).toEqual([]);
  });

  test('attachments and attached messages are members', async () => {
    const inner = {
      properties: [
        [SUBJECT, 'Old prices'],
        [BODY, 'As last year.'],
      ],
      attachments: [attachment('deep.txt', 'deep')],
    };
    const { members, contents } = await read([[BODY, 'See these']], {
      attachments: [
        attachment('a.txt', 'one'),
        attachment('', '%PDF', [0x370e, 'application/pdf']),
        attachment('Old prices', inner),
      ],
    });
    expect([contents[0], members[1].name, members[2].name]).toEqual([
      ['a.txt', 'one'],
      'attachment-2.pdf',
      `Old prices.${id}`,
    ]);
    expect(await converted(members[2].bytes)).toMatchObject({
      text: 'Subject: Old prices\n\nAs last year.\n',
      contents: [['deep.txt', 'deep']],
    });
  });

  test('an appointment has its time and place', async () => {
    const own = (number, value) => [[SETS.appointment, number], value];
    const { text, metadata } = await read([
      [CLASS, 'IPM.Appointment'],
      own(0x820d, SENT),
      own(0x820e, new Date('2024-03-01T10:00:00Z')),
      own(0x8208, 'Cellar'),
      own(0x8232, 'every Friday'),
    ]);
    expect(text).toBe(
      'Start: 2024-03-01T09:30:00Z\nEnd: 2024-03-01T10:00:00Z\nLocation: Cellar\nRecurrence: every Friday\n',
    );
    expect(metadata.appointment).toEqual({
      start: '2024-03-01T09:30:00Z',
      end: '2024-03-01T10:00:00Z',
      location: 'Cellar',
      recurrence: 'every Friday',
    });
    const allDay = await read([
      [CLASS, 'IPM.Appointment'],
      own(0x8215, true),
      own(0x820d, new Date('2024-02-29T23:00:00Z')),
    ]);
    expect(allDay.metadata.appointment).toEqual({ start: '2024-03-01', allDay: true });
  });

  test('a contact has its details, and a group its members', async () => {
    const own = (number, value) => [[SETS.contact, number], value];
    const { text, metadata } = await read([
      [CLASS, 'IPM.Contact'],
      [0x3001, 'Front desk'],
      [0x3a16, 'Orchard'],
      [0x3a1c, '555 0100'],
      own(0x8083, 'desk@example.com'),
      own(0x801b, '1 Pear Lane\r\nApple Hill'),
      [0x3a59, 'Plumtown'],
      [0x3a42, new Date('1990-05-03T22:00:00Z')],
    ]);
    expect(text).toBe(
      'Name: Front desk\nCompany: Orchard\nEmail: desk@example.com\nMobile phone: 555 0100\nBusiness address: 1 Pear Lane, Apple Hill\nHome address: Plumtown\nBirthday: 1990-05-04\n',
    );
    expect(metadata.contact).toMatchObject({
      emails: ['desk@example.com'],
      phones: ['555 0100'],
      birthday: '1990-05-04',
    });
    const member = bytes(zeros(22), u16(0x8000), utf16('Legal\0SMTP\0legal@example.com\0'));
    expect((await read([[CLASS, 'IPM.DistList'], own(0x8054, [member])])).text).toBe(
      'Members: Legal <legal@example.com>\n',
    );
  });

  test('a task has its state, and "none" is no date', async () => {
    const own = (number, value) => [[SETS.task, number], value];
    const { text, metadata } = await read([
      [CLASS, 'IPM.Task'],
      own(0x8101, 1),
      own(0x8102, double(0.25)),
      own(0x8104, new Date('4501-01-01')),
      own(0x8105, new Date('2024-03-01')),
    ]);
    expect([text, metadata.task]).toEqual([
      'Due: 2024-03-01\nStatus: In progress\nDone: 25%\n',
      { due: '2024-03-01', status: 'In progress', percentComplete: 25 },
    ]);
  });

  test.each([
    ['IPM.Note.SMIME.MultipartSigned', 'signed-clear.eml'],
    ['IPM.Note.SMIME', 'entity.p7m'],
  ])('%s is read from its one attachment', async (itemClass, name) => {
    const { text, contents, metadata } = await read([[CLASS, itemClass]], {
      attachments: [attachment('smime.p7m', savedFile(`mail/${name}`))],
    });
    expect([text, contents[0][0], metadata.mail.signed]).toEqual(['The price is agreed.\n', 'terms.txt', true]);
  });
});

test('in an MSG, an attachment without its data or that is only a link costs only itself', async () => {
  const link = {
    properties: [
      [0x3705, 2],
      [0x3707, 'plan.doc'],
      [0x370d, '\\\\files\\plan.doc'],
    ],
  };
  const { status, members } = await converted(
    msg({ properties: [[BODY, 'Hi']], attachments: [attachment('lost.txt'), link, attachment('kept.txt', 'here')] }),
  );
  expect([status, members.map(({ error }) => error?.code), members[1].error.message]).toEqual([
    'partial',
    ['damaged', 'unreadable', undefined],
    expect.stringContaining('\\\\files\\plan.doc'),
  ]);
});

test("an OLE object gives the file in it, and an attached item takes its parent's code page along", async () => {
  const object = { properties: [[0x3705, 6]], data: { streams: nativeStream(packagerData('notes.txt', 'packaged')) } };
  const inner = { properties: [[SUBJECT, string8(iconv.encode('Łódź', 'windows-1250'))]] };
  const { contents, members } = await converted(
    msg({ properties: [[CODE_PAGE, 1250]], attachments: [object, attachment('', inner)] }),
  );
  expect([contents[0], members[1].name, (await converted(members[1].bytes)).metadata.subject]).toEqual([
    ['notes.txt', 'packaged'],
    'Łódź.msg',
    'Łódź',
  ]);
});

test("TNEF's older attributes are read, and a file that is cut short gives what it has", async () => {
  const older = [
    tnefAttribute(1, 0x69007, u32(1251, 0)),
    tnefAttribute(1, 0x18004, iconv.encode('Счёт\0', 'cp1251')),
    tnefAttribute(1, 0x38005, u16(2024, 3, 1, 9, 30, 0, 5)),
    tnefAttribute(1, 0x2800c, 'Body\0'),
  ];
  const file = bytes(
    tnef({ properties: [] }, older),
    tnefAttribute(2, 0x69002, zeros(14)),
    tnefAttribute(2, 0x18010, 'A.TXT\0'),
    tnefAttribute(2, 0x6800f, 'attached'),
    '\r\n',
  );
  expect(await converted(file)).toMatchObject({
    status: 'ok',
    text: 'Date: 2024-03-01T09:30:00Z\nSubject: Счёт\n\nBody\n',
    contents: [['A.TXT', 'attached']],
  });
  expect(await converted(file.subarray(0, -6))).toMatchObject({ status: 'partial', contents: [['A.TXT', 'attach']] });
});

test('compressed RTF may refer to what it is still writing', () => {
  const packed = bytes(u32(0, 11), 'LZFu', u32(0), '\x04ab\x0c\xf7');
  expect(String(decompressRtf(packed))).toBe('abababababa');
});

test("a written MSG's index of names is the one that Outlook computes", () => {
  const tables = nameTables([namedKey(propertySet(0x20386), 'x-mailer')]);
  expect(tables.get(0x100f).toString('hex')).toBe('894e50ff07000000');
});
