import { gzipSync } from 'node:zlib';
import CFB from 'cfb';
import officeCrypto from 'officecrypto-tool';
import { expect, test } from 'vitest';
import { identifyFormat } from '../../../../layers/core/identify/identify.ts';
import { nameMismatch } from '../../../../layers/core/identify/name-mismatch.ts';
import { formats, identify } from '../../../../layers/core/index.ts';
import { tar, zip } from '../../../fixtures/archives.js';
import { docx, p } from '../../../fixtures/docx.js';
import { sample } from '../../../fixtures/folders.js';
import { twoColours } from '../../../fixtures/images.js';
import { mail, textPart } from '../../../fixtures/mail.js';
import { pdf } from '../../../fixtures/pdf.js';

const idOf = async (content, name = '') => (await identify({ name, bytes: Buffer.from(content) })).id;
const message = mail(textPart('Hello.'));
const SEPARATOR = 'From sales@example.com Mon Jan  5 10:00:00 2026\n';

test.each([
  ['pdf', await pdf([['a']])],
  ['pdf', Buffer.concat([Buffer.from('junk from a proxy\r\n'), await pdf([['a']])])],
  ['docx', docx(p('a'), [], 'main.xml')],
  ['docx', sample('orchard-report.docx').subarray(0, 6000)],
  ['encrypted-office', officeCrypto.encrypt(sample('orchard-report.docx'), { password: 'x', type: 'standard' })],
  ['xlsx', zip({ 'xl/workbook.xml': '<workbook/>' })],
  ['odt', zip({ mimetype: 'application/vnd.oasis.opendocument.text' })],
  ['zip', zip({ mimetype: 'application/pdf', 'folder/word/document.xml': '' })],
  ['zip', zip([{ name: 'a.docx', content: docx(p('a')), method: 0 }])],
  ['zip', zip({})],
  ['tar', await tar([{ name: 'a.pdf', content: await pdf([['a']]) }])],
  ['gzip', gzipSync('a')],
  ['png', await twoColours().png().toBuffer()],
  ['jpeg', await twoColours().jpeg().toBuffer()],
  ['webp', await twoColours().webp().toBuffer()],
  ['tiff', await twoColours().tiff().toBuffer()],
  ['eml', message],
  ['eml', SEPARATOR + message],
  ['mbox', `${SEPARATOR}${message}\n${SEPARATOR}${message}`],
  ['html', '<!-- saved -->\n<!doctype html><p>a'],
  ['html', Buffer.from('<html><body>a</body></html>', 'utf16le')],
  ['rtf', '{\\rtf1\\ansi a}'],
  ['svg', '<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"/>'],
  ['xml', '<?xml version="1.0"?><table><row/></table>'],
  ['unknown', Buffer.from([9, 1, 2, 3, 0, 200, 17])],
  ['unknown', Buffer.alloc(2000)],
  ['empty', ''],
])('%s is known by its content, whatever its name (%#)', async (id, content) => {
  expect([await idOf(content), await idOf(content, 'photo.jpg')]).toEqual([id, id]);
});

test.each([
  'BMW sales rose.',
  'MZ is a code.',
  'A PDF begins with %PDF-1.4 and then 1 0 obj.',
  'From: the board\nTo: all staff\nSubject: parking\n\nA memo, not a mail.',
  'From here on, all is text.',
  '\x1b[31mred\x1b[0m in a terminal log',
  'Use <b> for bold.',
])('%j is plain text', async (text) => {
  expect(await idOf(text)).toBe('text');
});

test.each([
  ['doc', ['WordDocument']],
  ['xls', ['Workbook', 'Embedded/WordDocument']],
  ['encrypted-office', ['WordDocument', 'EncryptedPackage']],
  ['ole2', ['Other']],
])('an OLE2 file is %s by the streams at its root: %j', async (id, streams) => {
  const file = CFB.utils.cfb_new();
  for (const name of streams) CFB.utils.cfb_add(file, `/${name}`, Buffer.from('x'));
  expect(await idOf(CFB.write(file, { type: 'buffer' }))).toBe(id);
});

test('the name tells only kinds of plain text apart', async () => {
  expect([
    await idOf('a,b', 'x.CSV'),
    await idOf('<div>logo</div>\n# Title', 'README.md'),
    await idOf('a,b', 'x.pdf'),
  ]).toEqual(['csv', 'markdown', 'text']);
});

test('of a huge file only the head is read', async () => {
  let bytesRead = 0;
  const read = async (_offset, length) => {
    bytesRead += length;
    return Buffer.alloc(length, 'a line\n');
  };
  expect(await identifyFormat({ name: '', size: 2 ** 40, read })).toBe('text');
  expect(bytesRead).toBeLessThanOrEqual(65_536);
});

test('a name that promises another format is remarked on, and others are not', () => {
  expect(nameMismatch('report.pdf', 'html')).toContain('.pdf, but the content is: HTML page');
  expect([nameMismatch('a.JPG', 'jpeg'), nameMismatch('a.txt', 'xml'), nameMismatch('a.custom', 'zip')]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test('each format has an id and a media type of its own, in lower case', () => {
  for (const key of ['id', 'mediaType'])
    expect(new Set(formats().map((format) => format[key])).size).toBe(formats().length);
  expect(formats().filter(({ mediaType }) => !/^[a-z]+\/[a-z\d.+-]+$/.test(mediaType))).toEqual([]);
});
