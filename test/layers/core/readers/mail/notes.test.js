import { expect, test } from 'vitest';
import { bytes, u8, u16, u32, zeros } from '../../../../fixtures/binary.js';
import { converted } from '../../../../fixtures/converted.js';
import { sample } from '../../../../fixtures/folders.js';

const NAMESPACE = "xmlns='http://www.lotus.com/dxl'";
const item = (name, content) =>
  `<item name='${name}'>${content.startsWith('<') ? content : `<text>${content}</text>`}</item>\n`;
const document = (form, ...items) => `<document ${NAMESPACE} form='${form}'>\n${items.join('')}</document>`;
const base64 = (content) => `\n${bytes(content).toString('base64')}\n`;
const file = (name, content, more = '') =>
  item('$FILE', `<object><file name='${name}' ${more}><filedata>${base64(content)}</filedata></file></object>`);
const raw = (type, content) => item('Body', `<rawitemdata type='${type}'>${base64(content)}</rawitemdata>`);

const memo = document(
  'Memo',
  item('From', 'CN=Sales/O=Orchard'),
  item('INetFrom', 'sales@example.com'),
  item(
    'SendTo',
    '<textlist><text>CN=Buyers/OU=East/O=Orchard@Orchard</text><text>Legal &lt;legal@example.com></text></textlist>',
  ),
  item('Subject', 'Prices &amp; terms'),
  item('PostedDate', '<datetime>20240301T150000,00+0530</datetime>'),
  item('Logo', 'StdNotesLtr0'),
  item(
    'Body',
    `<richtext><pardef id='1'/><pardef id='2' list='bullet'/>\n<par def='1'><run><font style='bold'/>Ripe</run> &lt;pears><break/>at <urllink href='https://example.com/'>the shop</urllink></par>
<par def='2'>One</par>\n<par>Two</par>
<table><tablecolumn/><tablerow><tablecell><par def='1'>A</par></tablecell><tablecell><par>B</par></tablecell></tablerow><tablerow><tablecell><par>1</par></tablecell><tablecell><par>2</par></tablecell></tablerow></table>
<par><picture alttext='Harvest'><png>${base64(sample('harvest.png'))}</png></picture></par>
<par><attachmentref name='terms.txt'><picture><notesbitmap>AAAA</notesbitmap></picture></attachmentref></par></richtext>`,
  ),
  file('terms.txt', 'Thirty days.'),
);

test('a memo reads as a mail, with its rich text, pictures and files', async () => {
  const { format, status, markdown, contents, metadata } = await converted(memo);
  expect([format.id, status, contents, metadata.custom.Logo]).toEqual([
    'dxl',
    'ok',
    [['terms.txt', 'Thirty days.']],
    'StdNotesLtr0',
  ]);
  expect(markdown).toBe(
    [
      '**From:** Sales/Orchard \\<sales@example.com>  \n**To:** Buyers/East/Orchard, Legal \\<legal@example.com>  \n**Date:** 2024-03-01T09:30:00Z  \n**Subject:** Prices & terms',
      '**Ripe** \\<pears>  \nat [the shop](https://example.com/)',
      '- One\n- Two',
      '|  |  |\n| --- | --- |\n| A | B |\n| 1 | 2 |',
      '![Harvest](pictures/1.png)',
      'terms.txt\n',
    ].join('\n\n'),
  );
});

test('a database gives each document as a file, in UTF-16 too, and lists its design', async () => {
  const database = `<?xml version='1.0' encoding='utf-16'?><database ${NAMESPACE}><databaseinfo/><view name='All'/>${memo}${document('Order')}</database>`;
  const { format, members, text } = await converted(Buffer.from(`\ufeff${database}`, 'utf16le'));
  expect([format.id, members.map(({ name }) => name)]).toEqual([
    'dxl-database',
    ['Prices & terms.dxl', 'Untitled.dxl'],
  ]);
  expect(text).toContain('All (view)');
  expect((await converted(members[0].bytes)).markdown).toBe((await converted(memo)).markdown);
});

test('a document of another form shows its fields, and an appointment its time', async () => {
  const order = document(
    'Order',
    item('Crates', '<number>12</number>'),
    item('Due', '<datetime>20240301</datetime>'),
    item('$UpdatedBy', 'x'),
  );
  expect((await converted(order)).text).toBe('Crates: 12\nDue: 2024-03-01\n');
  const meeting = document(
    'Appointment',
    item('StartDateTime', '<datetime>20240301T043000,00-05</datetime>'),
    item('Location', 'Cellar'),
  );
  expect((await converted(meeting)).metadata.appointment).toEqual({
    start: '2024-03-01T09:30:00Z',
    location: 'Cellar',
  });
});

test('a mail from the Internet is put together from its MIME parts and files', async () => {
  const part = (boundary, headers, body, flags = 0) =>
    raw('19', [
      u16(2),
      u32(flags),
      u8(2, 0),
      u16(boundary.length + headers.length + body.length, boundary.length, headers.length),
      zeros(6),
      boundary,
      headers,
      body,
    ]);
  const { text, contents } = await converted(
    document(
      'Memo',
      part('', 'Content-Type: multipart/mixed; boundary=b\r\n\r\n', ''),
      part('--b\r\n', 'Content-Type: text/html\r\n\r\n', '<p>Hello</p>\r\n'),
      part(
        '--b\r\n',
        'Content-Disposition: attachment; filename=a.txt\r\nContent-Transfer-Encoding: binary\r\n\r\n',
        'ATT1',
        4,
      ),
      part('--b--\r\n', '', ''),
      file('ATT1', 'attached'),
    ),
  );
  expect([text, contents]).toEqual(['Hello\n', [['a.txt', 'attached']]]);
});

test('raw rich text gives its words, and what cannot be had is reported', async () => {
  const run = (text) => [u8(0x85, 0xff), u16(8 + text.length), zeros(4), text, zeros(text.length % 2)];
  const result = await converted(
    document(
      'Memo',
      raw('1', [u8(0x81, 2), run('Caf\x82 \x05\xc4a'), u8(0x81, 2), run('Two')]),
      file('big.doc', 'xx', "compression='lz1' size='90'"),
    ),
  );
  expect([result.status, result.text, result.members[0].error.code]).toEqual([
    'partial',
    'Café Дa\n\nTwo\n',
    'unsupported-format',
  ]);
});

test('an NSF is named, and its message points to DXL', async () => {
  expect(await converted(bytes(u16(0x1a), u32(0x400, 0x2b), zeros(600)))).toMatchObject({
    status: 'unsupported',
    format: { id: 'nsf' },
    error: { message: expect.stringContaining('DXL') },
  });
});

test('an export in a code page that it does not declare is read, with a warning', async () => {
  const saved = Buffer.from(`<?xml version='1.0'?>${document('Memo', item('Subject', "Récolte d'été"))}`, 'latin1');
  expect(await converted(saved)).toMatchObject({ metadata: { subject: "Récolte d'été" }, codes: ['encoding-guessed'] });
});
