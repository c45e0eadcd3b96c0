import { describe, expect, test } from 'vitest';
import { zip } from '../../../../fixtures/archives.js';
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
import * as hangul from '../../../../fixtures/hangul.js';
import { version5, version6 } from '../../../../fixtures/wordperfect.js';

describe('WordPerfect', () => {
  test('version 4 is known by its functions, and has its styles and notes', async () => {
    const note = bytes(u8(0xe2, 0, 0, 1, 1, 0, 0xff, 10, 74), 'Or in June.', u8(0xe2));
    const file = bytes(
      u8(0xc0, 10, 74, 5, 70, 0xc0),
      'Prune in\r\x9dwinter\x9c',
      note,
      '.\nCr',
      u8(0xe1, 0x8a, 0xe1),
      'me',
    );
    expect(await converted(file)).toMatchObject({
      format: { id: 'wordperfect' },
      markdown: 'Prune in **winter**[^1].\n\nCrème\n\n[^1]: Or in June.\n',
    });
  });

  test('version 5 has its header, notes, character sets and tables', async () => {
    const { file, header, bold, footnote, character, table } = version5;
    const body = ['Prune in\r', bold('winter'), footnote('Or in June.'), '\nCr', character(1, 47), 'me\n'];
    const result = await converted(file(header('Orchard'), body, table(['Stock'], ['Apples', '12']), 'End'));
    expect(result.text).toBe('Orchard\n\nPrune in winter[1]\n\nCrème\n\nStock\nApples\t12\n\nEnd\n\n[1] Or in June.\n');
    expect(result.markdown).toContain('**winter**');
    expect(result.markdown).toContain('colspan="2"');
  });

  test('version 6 has what lies in its packets, and not the text that was deleted', async () => {
    const { file, text, summary, group, words, deleted, footnote, noteNumber } = version6;
    const packets = [
      text(noteNumber(), words('Or in June.')),
      text('Orchard'),
      text('Boxed'),
      [0x40, u16(1, 3), 1],
      summary({ 5: 'Docmill', 17: 'Pruning' }),
    ];
    const body = [
      words('Prune '),
      deleted('never'),
      words('in\xcfwinter'),
      footnote(1),
      group(0xdf, 0, [4]),
      '\xccCr\x11me\xcc',
    ];
    const result = await converted(file(packets, group(0xd6, 0, [2], u8(3)), body, '\xc5Apples\xc612\xbfEnd'));
    expect(result).toMatchObject({
      status: 'ok',
      metadata: { title: 'Pruning', author: 'Docmill' },
      text: 'Orchard\n\nPrune in winter[1]\n\nBoxed\n\nCrème\n\nApples\t12\n\nEnd\n\n[1] Or in June.\n',
    });
  });

  test('a document that is cut short keeps its start, and a locked one says so', async () => {
    const whole = version5.file('Kept\n', version5.footnote('Lost'));
    expect(await converted(whole.subarray(0, -5))).toMatchObject({ status: 'partial', text: 'Kept\n' });
    expect((await converted(whole.fill(7, 12, 13))).error.message).toContain('password');
  });
});

test('Windows Write has its styles and its running head', async () => {
  const text = 'Orchard\r\nPrune in winter, caf\xe9.\r\n';
  const page = (...stretches) => {
    const fields = stretches.map(([end, properties]) => [u32(128 + end), u16(properties ? 80 : 0xffff)]);
    const [, properties] = stretches.find((stretch) => stretch[1]);
    return bytes(
      Buffer.concat([bytes(u32(128), fields)], 84),
      Buffer.concat([u8(properties.length), properties], 43),
      u8(stretches.length),
    );
  };
  const header = bytes(
    u16(0xbe31, 0, 0xab00),
    zeros(8),
    u32(128 + text.length),
    u16(3, 4, 4, 4, 4, 4),
    zeros(66),
    u16(4),
    zeros(30),
  );
  const file = bytes(
    header,
    text.padEnd(128, '\0'),
    page([18], [24, u8(1, 1)], [text.length]),
    page([9, bytes(zeros(16), u8(6))], [text.length]),
  );
  const result = await converted(file);
  expect(result.markdown).toBe('Orchard\n\nPrune in **winter**, café.\n');
  expect(result.blocks.map(({ type }) => type)).toEqual(['header', 'paragraph']);
});

/** From `[kind, text]`. */
function quill(magic, ...stories) {
  const text = utf16(stories.map(([, story]) => story).join(''));
  const list = bytes(
    u32(stories.length, 8, 255, ...stories.map(([, story]) => story.length), 0),
    stories.map(([kind]) => [u16(10, 0, 0x2200), u32(kind)]),
  );
  const entry = (name, offset, { length }) => bytes(u16(24), name, zeros(6), name, u32(offset, length));
  return bytes(
    magic,
    zeros(16),
    u16(504, 2),
    u32(0xffffffff),
    entry('TEXT', 80, text),
    entry('STRS', 80 + text.length, list),
    text,
    list,
  );
}

test('Works 2000 and later has its body, and its footer behind that', async () => {
  const file = compoundFile({ CONTENTS: quill('CHNKWKS ', [7, 'Foot\r'], [1, 'One\vtwo\rÄpfel\r']) });
  expect(await converted(file)).toMatchObject({ format: { id: 'works' }, text: 'One\ntwo\n\nÄpfel\n\nFoot\n' });
});

test.each([
  ['DOS', 1, '\x8e', (stream) => stream],
  ['Windows', 6, '\xc4', (stream) => compoundFile({ MN0: stream, 'MatOST/x': '' })],
])('Works for %s is read in its code page', async (_, version, letter, wrap) => {
  const stream = bytes(
    Buffer.concat([bytes(u8(version, 0xfe), zeros(24), u32(256, 262, 262, 269))], 256),
    `Head\r\n${letter}pfel\r\n`,
    zeros(128),
  );
  expect(await converted(wrap(stream))).toMatchObject({
    format: { id: 'works' },
    text: 'Head\n\nÄpfel\n',
    codes: ['encoding-guessed'],
  });
});

test("Publisher's stories are read, and an older file says that its text is not", async () => {
  const file = compoundFile({
    'Quill/QuillSub/CONTENTS': quill('CHNKINK ', [0, 'Harvest fair\r'], [5, 'Apples\r12\r']),
  });
  expect(await converted(file)).toMatchObject({
    format: { id: 'publisher' },
    status: 'ok',
    text: 'Harvest fair\n\nApples\n\n12\n',
  });
  expect(await converted(compoundFile({ Contents: bytes('\xe8\xac\x22\0') }))).toMatchObject({
    status: 'partial',
    codes: ['skipped-content'],
  });
});

describe('Hangul', () => {
  const { paragraph, control, cell, mark, record } = hangul;
  const EXPECTED = '사과[1]\n\n표\n\n과일\n배\t12\n\n[1] 각주\n';
  const section = bytes(
    paragraph(0, `사과${mark(17)}`, control(1, 'fn  ', record(72, 2, zeros(8)), paragraph(2, '각주'))),
    paragraph(
      0,
      `표${mark(11)}`,
      control(
        1,
        'tbl ',
        record(77, 2, zeros(20)),
        cell(2, [0, 0, 2], '과일'),
        cell(2, [1, 0, 1], '배'),
        cell(2, [1, 1, 1], '12'),
      ),
    ),
  );

  test.each([
    ['an ordinary document', 1],
    ['one for distribution', 5],
  ])('version 5 has notes and tables in %s', async (_, flags) => {
    expect(await converted(hangul.hangul5(section, flags))).toMatchObject({
      format: { id: 'hwp' },
      status: 'ok',
      text: EXPECTED,
    });
  });

  test('one with a password says so', async () => {
    expect((await converted(hangul.hangul5(section, 3))).error.message).toContain('password');
  });

  test('version 3 has its syllables, hanja, notes and tables', async () => {
    const { paragraphs3, control3, table3 } = hangul;
    const body = paragraphs3(['값진 果樹', control3(17, zeros(14), paragraphs3('각주'))], ['표', table3('배', '12')]);
    expect(await converted(hangul.hangul3('제목', body))).toMatchObject({
      status: 'ok',
      metadata: { title: '제목' },
      text: '값진 果樹[1]\n\n표\n\n배\t12\n\n[1] 각주\n',
    });
  });

  test('HWPX reads as version 5 does', async () => {
    const p = (text, more = '') => `<hp:p><hp:run><hp:t>${text}</hp:t>${more}</hp:run></hp:p>`;
    const tc = (row, column, span, text) =>
      `<hp:tc><hp:subList>${p(text)}</hp:subList><hp:cellAddr colAddr="${column}" rowAddr="${row}"/><hp:cellSpan colSpan="${span}" rowSpan="1"/></hp:tc>`;
    const note = `<hp:ctrl><hp:footNote><hp:subList>${p('각주')}</hp:subList></hp:footNote></hp:ctrl>`;
    const table = `<hp:tbl><hp:tr>${tc(0, 0, 2, '과일')}</hp:tr><hp:tr>${tc(1, 0, 1, '배')}${tc(1, 1, 1, '12')}</hp:tr></hp:tbl>`;
    const file = zip({
      mimetype: 'application/hwp+zip',
      'Contents/header.xml': '<head/>',
      'Contents/content.hpf':
        '<opf:package xmlns:opf="http://www.idpf.org/2007/opf/"><opf:metadata><opf:title>제목</opf:title></opf:metadata></opf:package>',
      'Contents/section0.xml': `<sec xmlns:hp="http://www.hancom.co.kr/hwpml/2011/paragraph">${p('사과', note)}${p('표', table)}</sec>`,
    });
    expect(await converted(file)).toMatchObject({
      format: { id: 'hwpx' },
      status: 'ok',
      metadata: { title: '제목' },
      text: EXPECTED,
    });
  });
});

test("StarWriter's paragraphs are read, those of a table's cells too", async () => {
  const record = (letter, ...data) => bytes(u32(letter.charCodeAt(0) | ((bytes(data).length + 4) << 8)), data);
  const contents = (...nodes) => record('N', u8(4), u32(nodes.length), nodes);
  const text = (words) => record('T', u8(4), zeros(4), u16(words.length), words);
  const table = record('E', u8(0), record('L', u8(0), record('t', u8(0), contents(text('Cell')))));
  const stream = bytes(
    'SW5HDR\0',
    u8(46),
    zeros(46),
    record('C', 'Not this'),
    contents(text('\xc4pfel'), table, text('End')),
  );
  expect((await converted(compoundFile({ StarWriterDocument: stream }))).text).toBe('Äpfel\n\nCell\n\nEnd\n');
});

describe('what is placed in a document is not lost silently', () => {
  const object = nativeStream(packagerData('note.txt', 'hello'));
  const at = (folder) => Object.fromEntries(Object.entries(object).map(([name, data]) => [`${folder}/${name}`, data]));
  const starText = bytes('SW5HDR\0', u8(46), zeros(46));

  test.each([
    [
      'publisher',
      compoundFile({
        'Quill/QuillSub/CONTENTS': quill('CHNKINK ', [0, 'A\r']),
        'Quill/QuillSub/\x01CompObj': 'x',
        ...at('Objects/Object 1'),
      }),
    ],
    ['sdw', compoundFile({ StarWriterDocument: starText, ...at('Obj1') })],
    ['wordperfect', compoundFile({ PerfectOffice_MAIN: version5.file('A'), ...at('PerfectOffice_OBJECTS/1') })],
    [
      'hwpx',
      zip({
        mimetype: 'application/hwp+zip',
        'Contents/section0.xml': '<sec/>',
        'BinData/ole1.ole': bytes(u32(0), compoundFile(object)),
      }),
    ],
  ])('an object in %s is a member', async (id, file) => {
    expect(await converted(file)).toMatchObject({ format: { id }, contents: [['note.txt', 'hello']] });
  });

  test.each([
    ['sdw', compoundFile({ StarWriterDocument: starText, 'EmbeddedPictures/Pic1': 'x' })],
    ['works', compoundFile({ CONTENTS: quill('CHNKWKS ', [1, 'See \ufffc\r']) })],
    ['mif', "<MIFFile 7.00> <AFrames <Frame <ImportObject <ImportObFile `a.png'>>>>"],
    [
      'icml',
      '<?xml version="1.0"?><?aid style="50" type="snippet"?><Document DOMVersion="8.0"><Story><Image><Properties><GraphicBounds/></Properties></Image></Story></Document>',
    ],
  ])('a picture in %s is warned of', async (id, file) => {
    expect(await converted(file)).toMatchObject({ format: { id }, codes: expect.arrayContaining(['missing-picture']) });
  });
});
