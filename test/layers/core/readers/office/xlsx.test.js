import { describe, expect, test } from 'vitest';
import { zip } from '../../../../fixtures/archives.js';
import { bytes, f64, u8, u16, u32, utf16, zeros } from '../../../../fixtures/binary.js';
import { converted, nodesOf, runWith } from '../../../../fixtures/converted.js';
import { packageEntries, part, strict } from '../../../../fixtures/package.js';
import { graphic } from '../../../../fixtures/pptx.js';
import { rows, sheetPart, xlsx, xlsxEntries } from '../../../../fixtures/xlsx.js';

const read = (values, sheet, book) => converted(xlsx([{ rows: rows(values), ...sheet }], book));
const cellsOf = ({ text }) => text.slice(text.indexOf('\n\n') + 2, -1);
const formatted = (format) =>
  typeof format === 'number'
    ? `<cellXfs><xf numFmtId="${format}"/></cellXfs>`
    : `<numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts><cellXfs><xf numFmtId="164"/></cellXfs>`;

describe('values are as displayed', () => {
  test.each([
    [0, 0.1 + 0.2, '0.3'],
    [0, 411_111_111_111_111, '411111111111111'],
    [0, 1.5e20, '1.5E+20'],
    [14, 46_000, '12/9/2025'],
    [44, -1234.5, '$(1,234.50)'],
    ['#,##0.00 [$€-407]', 1234.5, '1,234.50 €'],
    ['[$-407]d. mmmm yyyy', 46_000, '9. Dezember 2025'],
    ['yyyy-mm-dd hh:mm', 60.5, '1900-02-29 12:00'],
    ['[h]:mm', 1.5, '36:00'],
    ['# ?/?', 2.5, '2 1/2'],
    ['00000', 501, '00501'],
    ['0;0;0;"Mr "@', 'Cox', 'Mr Cox'],
    ['[[broken', 2.5, '2.5'],
  ])('%s of %s', async (format, value, shown) => {
    expect(cellsOf(await read({ A1: value }, {}, { styles: formatted(format) }))).toBe(shown);
  });

  test.each([
    ['yyyy-mm-dd', 0, '1904-01-01'],
    ['[h]:mm', -1.5, '-36:00'],
    ['0.0', 3, '3.0'],
  ])('in the 1904 system, %s of %s', async (format, value, shown) => {
    expect(
      cellsOf(await read({ A1: value }, {}, { styles: formatted(format), settings: '<workbookPr date1904="1"/>' })),
    ).toBe(shown);
  });

  test('formulas give their stored results, of every type', async () => {
    const result = (type, value) => [`t="${type}"`, `<f>X()</f><v>${value}</v>`];
    const sheet = await read({
      A1: result('n', 4),
      B1: result('str', 'a_x000D_'),
      C1: result('b', 0),
      D1: result('e', '#N/A'),
      E1: result('str', ''),
    });
    expect([cellsOf(sheet), sheet.codes]).toEqual(['4\ta\n\tFALSE\t#N/A', []]);
  });

  test('a formula that was never worked out is given as typed, with a warning', async () => {
    const sheet = await read({ A1: ['', '<f>SUM(B1:B2)</f><v/>'] });
    expect([cellsOf(sheet), sheet.codes]).toEqual(['=SUM(B1:B2)', ['structure-simplified']]);
  });

  test('a value that its format or a merge hides is hidden text', async () => {
    const sheet = await read(
      { A1: 'top', A2: 'under', B2: 7 },
      { after: '<mergeCells><mergeCell ref="A1:A2"/></mergeCells>' },
      { styles: formatted(';;;@') },
    );
    expect(['top', 'under', '7'].map((text) => runWith(sheet, text).style?.hidden)).toEqual([undefined, true, true]);
  });
});

test('a shared text keeps its fonts, and its reading is no part of it', async () => {
  const many = Array.from({ length: 2100 }, (_, index) => `<si><t>é${index}</t></si>`).join('');
  const strings = `${many}<si><r><t>東</t></r><r><rPr><b/></rPr><t>京</t></r><rPh><t>トウキョウ</t></rPh></si>`;
  const shared = (index) => ['t="s"', `<v>${index}</v>`];
  const sheet = await read(
    { A1: shared(0), B1: shared(1023), C1: shared(1024), D1: shared(2099), E1: shared(2100) },
    {},
    { strings },
  );
  expect([cellsOf(sheet), runWith(sheet, '京').style]).toEqual(['é0\té1023\té1024\té2099\t東京', { bold: true }]);
});

test('empty cells stay empty, and no header is invented', async () => {
  expect((await read({ A1: 'a', C1: 'c', B4: 2 })).markdown).toBe(
    '# S1\n\n|  |  |  |\n| --- | --- | --- |\n| a |  | c |\n|  | 2 |  |\n',
  );
});

test("a filter's first row is a header", async () => {
  expect((await read({ A1: 'a', A2: 1 }, { after: '<autoFilter ref="A1:A2"/>' })).markdown).toBe(
    '# S1\n\n| a |\n| --- |\n| 1 |\n',
  );
});

test('rows and cells with no address follow each other', async () => {
  const cell = '<c><v>1</v></c>';
  expect(cellsOf(await converted(xlsx([{ rows: `<row>${cell}${cell}</row><row><c/>${cell}</row>` }])))).toBe(
    '1\t1\n\t1',
  );
});

test('a span counts only the rows that are written', async () => {
  const { html } = await read(
    { A1: 'tall', B1: 1, B3: 3, A9: 9 },
    { after: '<mergeCells><mergeCell ref="A1:A5"/></mergeCells>' },
  );
  expect(html.replace(/ style="[^"]*"/g, '')).toContain(
    '<tr><td rowspan="2">tall</td><td>1</td></tr>\n<tr><td>3</td></tr>\n<tr><td>9</td></tr>',
  );
});

describe('a sparse sheet costs what its cells cost', () => {
  test('one far corner', async () => {
    const sheet = await read(
      { A1: 'near', B1: 'by', XFD1048576: 'far' },
      { before: '<cols><col min="1" max="16384" width="9"/></cols>' },
    );
    expect(cellsOf(sheet)).toBe('near\tby\n\t\tfar');
    expect(nodesOf(sheet, (node) => node.blocks && node.column > 1)).toMatchObject([
      { row: 1_048_575, column: 16_383 },
    ]);
    expect(Math.max(sheet.markdown.length, sheet.html.length, sheet.json.length)).toBeLessThan(6000);
  });

  test('a diagonal', async () => {
    const letters = (index) =>
      [676, 26, 1].map((worth) => String.fromCharCode(65 + (Math.floor(index / worth) % 26))).join('');
    const sheet = await read(
      Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`${letters(index)}${index + 1}`, 1])),
    );
    expect(cellsOf(sheet)).toBe(Array(3000).fill('1').join('\n'));
  });
});

test('a long sheet comes in pieces of one table, and what is stored after its rows still applies', async () => {
  const values = Object.fromEntries(
    Array.from({ length: 9000 }, (_, index) => [`A${index + 1}`, index]).filter(([address]) => address !== 'A4001'),
  );
  const after =
    '<mergeCells><mergeCell ref="A4000:A4001"/></mergeCells><hyperlinks><hyperlink ref="A1" location="\'S1\'!A9"/></hyperlinks>';
  const sheet = await read(values, { after });
  expect([JSON.parse(sheet.json).sections.length, sheet.pages.length, sheet.html.split('<table').length - 1]).toEqual([
    3, 1, 1,
  ]);
  expect(cellsOf(sheet)).toBe(Object.values(values).join('\n'));
  expect([runWith(sheet, '0').link, nodesOf(sheet, (node) => node.rowSpan)[0].row]).toEqual(['#S1', 3999]);
});

test('headers and footers lose their codes', async () => {
  const after = `<headerFooter><oddHeader>&amp;R&amp;"Arial,Bold"&amp;12&amp;KFF0000Right&amp;LA &amp;&amp; B</oddHeader><oddFooter>&amp;A, &amp;P</oddFooter><evenFooter>&amp;A, &amp;P</evenFooter></headerFooter>`;
  expect((await read({}, { after })).text).toBe('S1\n\nA & B\n\nRight\n\nS1, [Page]\n');
});

test('a thread of comments is read, and not the note that stands in for it', async () => {
  const threaded = (root, content) =>
    `<${root} xmlns="http://schemas.microsoft.com/office/spreadsheetml/2018/threadedcomments">${content}</${root}>`;
  const note = (cell, text) => `<comment ref="${cell}" authorId="0"><text><t>${text}</t></text></comment>`;
  const related = [
    {
      kind: 'comments',
      target: 'notes.xml',
      content: sheetPart(
        'comments',
        `<authors><author>Audit</author></authors><commentList>${note('A1', 'stand-in')}${note('B2', 'Audit:\nOld')}</commentList>`,
      ),
    },
    {
      kind: 'threadedComment',
      target: 'thread.xml',
      content: threaded(
        'ThreadedComments',
        '<threadedComment ref="A1" personId="1"><text>New</text></threadedComment>',
      ),
    },
  ];
  const people = {
    kind: 'person',
    target: 'people.xml',
    content: threaded('personList', '<person id="1" displayName="Legal"/>'),
  };
  expect((await read({}, { related }, { related: [people] })).text).toBe('S1\n\n[B2] Audit: Old\n\n[A1] Legal: New\n');
});

test('charts give their titles and data, the newer kinds too', async () => {
  const points = (name, format, value) =>
    `<c:${name}><c:formatCode>${format}</c:formatCode><c:pt idx="0"><c:v>${value}</c:v></c:pt></c:${name}>`;
  const older = `<c:title><c:tx><c:v>Kegs</c:v></c:tx></c:title><c:ser><c:tx><c:v>Sold</c:v></c:tx>${points('cat', 'mmm', 46_000)}${points('val', '0%', 0.5)}</c:ser>`;
  const newer = `<cx:data id="0"><cx:strDim><cx:pt idx="0">Start</cx:pt></cx:strDim><cx:numDim><cx:pt idx="0">9</cx:pt></cx:numDim></cx:data><cx:series><cx:dataId val="0"/></cx:series>`;
  const drawing = {
    kind: 'drawing',
    target: 'drawing.xml',
    content: part(
      'xdr:wsDr',
      `<xdr:twoCellAnchor>${graphic('<c:chart r:id="chart"/>') + graphic('<cx:chart r:id="chartEx"/>')}</xdr:twoCellAnchor>`.replaceAll(
        /(?<=<\/?)p:/g,
        'xdr:',
      ),
    ),
    related: [
      { kind: 'chart', target: 'older.xml', content: part('c:chartSpace', older) },
      { kind: 'chartEx', target: 'newer.xml', content: part('cx:chartSpace', newer) },
    ],
  };
  expect(cellsOf(await read({}, { related: [drawing] }))).toBe('Kegs\n\n\tSold\nDec\t50%\n\n\t\nStart\t9');
});

test('a Strict workbook has its dates in ISO 8601', async () => {
  const entries = xlsxEntries([{ rows: rows({ A1: ['t="d"', '<v>2026-10-05T00:00:00</v>'] }), state: 'veryHidden' }], {
    styles: formatted('d mmm yyyy'),
  });
  expect(await converted(zip(strict(entries)))).toMatchObject({
    text: 'S1\n\n5 Oct 2026\n',
    pages: [{ hidden: true }],
  });
});

test('a sheet that breaks off or is missing costs only itself', async () => {
  const entries = xlsxEntries([
    { rows: rows({ A1: 'kept', A2: 'lost' }) },
    { rows: '' },
    { rows: rows({ A1: 'whole' }) },
  ]);
  entries['xl/sheet1.xml'] = entries['xl/sheet1.xml'].split('<row r="2"')[0];
  delete entries['xl/sheet2.xml'];
  expect(await converted(zip(entries))).toMatchObject({
    status: 'partial',
    text: 'S1\n\nkept\n\nS2\n\nS3\n\nwhole\n',
    codes: ['damaged-part', 'damaged-part'],
  });
});

test('an XLSB has the same in binary records', async () => {
  const variable = (number) => (number < 128 ? u8(number) : u8((number & 127) | 128, number >> 7));
  const record = (type, ...fields) => bytes(variable(type), variable(bytes(fields).length), fields);
  const text = (value) => [u32(value.length), utf16(value)];
  const row = (index, flags = 0) => record(0, u32(index, 0), u16(0), u8(0, flags), zeros(5));
  const look = (format, font) => record(47, u16(0, format, font, 0, 0), zeros(6));
  const font = (weight) =>
    record(43, u16(220, 0, weight, 0), zeros(4), u8(5, 0, 0, 0, 255, 0, 0, 255, 0), text('Arial'));
  const sheet = bytes(
    record(60, u32(1, 1, 2560, 0), u16(1)),
    [row(0), record(7, u32(0, 0, 0)), record(2, u32(2, 0, (1234 << 2) | 3)), record(16, u32(1), f64(0))],
    [row(2, 0x10), record(8, u32(0, 0), text('worked out')), record(4, u32(1, 0), u8(1)), record(3, u32(2, 0), u8(7))],
    record(176, u32(0, 0, 0, 1)),
    record(479, u16(0), text('Top'), text('Foot'), u32(-1, -1, -1, -1)),
  );
  const notes = bytes(record(632, text('Legal')), record(635, u32(0, 2, 2, 1, 1)), record(637, u8(0), text('Why?')));
  const entries = packageEntries('xl', 'ms-excel.sheet.binary.macroEnabled.main', {
    target: 'workbook.bin',
    content: bytes(record(153, u32(1)), record(156, u32(1, 1), text('worksheet'), text('Cellar'))),
    related: [
      {
        kind: 'styles',
        target: 'styles.bin',
        content: bytes(
          record(44, u16(164), text('yyyy')),
          font(400),
          font(700),
          record(617),
          look(0, 0),
          look(164, 0),
          record(618),
        ),
      },
      { kind: 'sharedStrings', target: 'strings.bin', content: record(19, u8(1), text('Red keg'), u32(1), u16(4, 1)) },
      {
        kind: 'worksheet',
        target: 'sheet1.bin',
        content: sheet,
        related: [{ kind: 'comments', target: 'notes.bin', content: notes }],
      },
    ],
  });
  const result = await converted(zip(entries));
  expect(result).toMatchObject({ status: 'ok', format: { id: 'xlsb' }, pages: [{ name: 'Cellar', hidden: true }] });
  expect(cellsOf(result)).toBe('Top\n\nRed keg\t\t12.34\t1904\nworked out\tTRUE\t#DIV/0!\n\n[B3] Legal: Why?\n\nFoot');
  expect(runWith(result, 'keg').style).toEqual({ bold: true, font: 'Arial', size: 11, color: '#ff0000' });
  expect(result.blocks[2]).toMatchObject({
    columns: [{ column: 1, hidden: true }],
    rows: [{ cells: [{ columnSpan: 2 }, {}, {}] }, { hidden: true }],
  });
});
