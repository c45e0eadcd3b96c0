import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  bytes,
  compoundFile,
  nativeStream,
  packagerData,
  u8,
  u16,
  u32,
  utf16,
  zeros,
} from '../../../../fixtures/binary.js';
import { converted } from '../../../../fixtures/converted.js';
import { sample } from '../../../../fixtures/folders.js';

describe('Word 6 and 95', () => {
  /** `deleted` is a range of the text. */
  function word95(text, { language = 0x409, deleted } = {}) {
    const main = bytes(u16(0xa5dc, 104, 0, language), zeros(1016), text, zeros(1024 - text.length));
    u32(1024, 1024 + text.length).copy(main, 0x18);
    if (deleted) {
      u32(1000, 10).copy(main, 0x58 + 12 * 8);
      bytes(u32(1024, 2048), u16(3)).copy(main, 1000);
      bytes(u32(...deleted.map((at) => 1024 + at)), u8(50), zeros(91), u8(2, 65, 1), zeros(408), u8(1)).copy(
        main,
        1536,
      );
    }
    return compoundFile({ WordDocument: main });
  }

  test('give their text, with the results of fields', async () => {
    expect(await converted(word95('One\rPage \x13PAGE\x147\x15\x0bend\r'))).toMatchObject({
      status: 'ok',
      text: 'One\n\nPage 7\nend\n',
      codes: ['structure-simplified'],
    });
  });

  test("are in the code page of Word's language, or of the option", async () => {
    expect((await converted(word95('\xff\xe1\r', { language: 0x419 }))).text).toBe('яб\n');
    expect((await converted(word95('\xe1\r'), { encoding: 'windows-1253' })).text).toBe('α\n');
  });

  test('leave out what is tracked as deleted', async () => {
    const file = word95('old new\r', { deleted: [0, 4] });
    expect([(await converted(file)).text, (await converted(file, { revisions: 'reject' })).text]).toEqual([
      'new\n',
      'old new\n',
    ]);
  });
});

describe('Word 97', () => {
  /** As a fast save leaves it: pieces in any order and either width, and changes that lie with the pieces. */
  function fastSaved(pieces, data = zeros(1)) {
    const contents = pieces.map(({ text, wide }) => (wide ? utf16(text) : bytes(text)));
    const ends = pieces.map((_, index) => pieces.slice(0, index + 1).reduce((sum, { text }) => sum + text.length, 0));
    const places = pieces.map(({ wide, changes }, index) => {
      const offset = 1024 + bytes(contents.slice(index + 1)).length;
      return [u16(0), u32(wide ? offset : 0x40000000 + 2 * offset), u16(changes ? index * 2 + 1 : 0)];
    });
    const table = bytes(u32(0, ...ends), places);
    const pieceTable = bytes(
      pieces.map(({ changes = zeros(0) }) => [u8(1), u16(changes.length), changes]),
      u8(2),
      u32(table.length),
      table,
    );
    const styles = bytes(u16(18, 0, 10), zeros(14));
    const header = bytes(
      u16(0xa5ec, 193, 0, 0x409, 0, 0x4),
      zeros(20),
      u16(14),
      zeros(28),
      u16(22),
      u32(0, 0, 0, ends.at(-1)),
      zeros(72),
      u16(93),
      zeros(870),
    );
    u32(0, styles.length).copy(header, 0x9a + 8);
    u32(styles.length, pieceTable.length).copy(header, 0x9a + 33 * 8);
    return compoundFile({
      WordDocument: bytes(header, contents.toReversed()),
      '0Table': bytes(styles, pieceTable),
      Data: data,
    });
  }

  test('the pieces of a fast save are put in order, with their changes', async () => {
    const file = fastSaved([
      { text: '\x93Sweet\x94 ' },
      { text: '苹果', wide: true, changes: bytes(u16(0x0835), u8(1)) },
      { text: '\r' },
    ]);
    expect(await converted(file)).toMatchObject({ status: 'ok', markdown: '“Sweet” **苹果**\n' });
  });

  test('form fields show their values, and a field that never ends hides nothing', async () => {
    const text = (value) => bytes(u16(value.length), utf16(value));
    const dropDown = bytes(
      zeros(68),
      u32(0xffffffff),
      u16(2 | (1 << 2), 0, 0),
      zeros(4),
      u16(0),
      zeros(20),
      u16(0xffff, 2, 0),
      text('dry'),
      text('sweet'),
    );
    const pointsToData = bytes(u16(0x6a03), u32(0), u16(0x0806), u8(1), u16(0x0855), u8(1));
    const file = fastSaved(
      [{ text: '\x13 FORMDROPDOWN ' }, { text: '\x01', changes: pointsToData }, { text: '\x15 \x13cider\r' }],
      dropDown,
    );
    expect((await converted(file)).text).toBe('sweet cider\n');
  });
});

test('Word 2003 XML has all that a DOCX has', async () => {
  const packaged = compoundFile(nativeStream(packagerData('note.txt', 'Bring cups.')));
  const objects = compoundFile({ _1: bytes(u32(packaged.length), deflateSync(packaged)) });
  const t = (text) => `<w:r><w:t>${text}</w:t></w:r>`;
  const annotated = (type, content) =>
    `<aml:annotation w:type="Word.${type}" aml:author="Legal" aml:createdate="2026-03-01T10:15:00Z"><aml:content>${content}</aml:content></aml:annotation>`;
  const file = `<?xml version="1.0"?>
    <w:wordDocument xmlns:w="http://schemas.microsoft.com/office/word/2003/wordml" xmlns:wx="http://schemas.microsoft.com/office/word/2003/auxHint"
      xmlns:aml="http://schemas.microsoft.com/aml/2001/core" xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:v="urn:schemas-microsoft-com:vml"
      xmlns:dt="uuid:C2F41010-65B3-11d1-A29F-00AA00C14882">
    <o:DocumentProperties><o:Title>Old</o:Title><o:LastSaved>2026-03-01T10:15:00Z</o:LastSaved><o:Lines>3</o:Lines></o:DocumentProperties>
    <o:CustomDocumentProperties><o:Keg_x0020_count dt:dt="float">4</o:Keg_x0020_count></o:CustomDocumentProperties>
    <w:lists><w:listDef w:listDefId="0"><w:lvl w:ilvl="0"><w:start w:val="2"/><w:nfc w:val="1"/><w:lvlText w:val="%1."/></w:lvl></w:listDef>
      <w:list w:ilfo="1"><w:ilst w:val="0"/></w:list></w:lists>
    <w:styles><w:style w:styleId="K"><w:pPr><w:outlineLvl w:val="0"/><w:listPr><w:ilfo w:val="1"/></w:listPr></w:pPr></w:style></w:styles>
    <w:docOleData><w:binData w:name="oledata.mso">${objects.toString('base64')}</w:binData></w:docOleData>
    <w:body><wx:sect><wx:sub-section>
      <w:p><w:pPr><w:pStyle w:val="K"/></w:pPr>${t('Terms')}</w:p>
      <w:p><w:hlink w:dest="https://example.com/">${t('See')}</w:hlink><w:r><w:footnote><w:p>${t('Note')}</w:p></w:footnote></w:r>
        ${annotated('Deletion', '<w:r><w:delText> old</w:delText></w:r>')}${annotated('Insertion', t(' new'))}<w:r>${annotated('Comment', `<w:p>${t('Why?')}</w:p>`)}</w:r></w:p>
      <w:p><w:r><w:pict><w:binData w:name="wordml://1.png">${sample('harvest.png').toString('base64')}</w:binData>
        <v:shape alt="Chart"><v:imagedata src="wordml://1.png"/></v:shape></w:pict></w:r></w:p>
      <w:sectPr><w:hdr><w:p>${t('Top')}</w:p></w:hdr><w:pgSz w:w="12240" w:h="15840"/></w:sectPr>
    </wx:sub-section></wx:sect></w:body></w:wordDocument>`;
  expect(await converted(file)).toMatchObject({
    status: 'ok',
    warnings: [],
    format: { id: 'wordml' },
    markdown:
      'Top\n\n# II. Terms\n\n[See](https://example.com/)[^1] new\n\n![Chart](pictures/1.png)\n\n[^1]: Note\n\n> Legal: Why?\n',
    metadata: { title: 'Old', modified: '2026-03-01T10:15:00Z', lineCount: 3, custom: { 'Keg count': 4 } },
    contents: [['note.txt', 'Bring cups.']],
    pages: [{ w: '612pt' }],
  });
  expect((await converted(file, { revisions: 'reject' })).text).toContain('See[1] old\n');
});
