import { expect, test } from 'vitest';
import { bytes, compoundFile, f64, u8, u16, u32, utf16, zeros } from '../../../../fixtures/binary.js';
import { converted, runWith } from '../../../../fixtures/converted.js';
import { begin, END, label, record, wideText, workbookStream, xls } from '../../../../fixtures/xls.js';

const textOf = async (...args) => (await converted(...args)).text;

test('a shared text may go on in the next record, in another width', async () => {
  const strings = [
    record(0xfc, u32(2, 2), u16(6), u8(0), 'Red '),
    record(0x3c, u8(1), utf16('苹果'), u16(4), u8(0), 'next'),
  ];
  const cells = [0, 1].map((index) => record(0xfd, u16(0, index, 0), u32(index)));
  expect(await textOf(xls(strings, { S: cells }))).toBe('S\n\nRed 苹果\tnext\n');
});

test('formulas give their results, and cells may come in any order', async () => {
  const formula = (row, result) => record(0x06, u16(row, 0, 0), result, zeros(8));
  const other = (kind, value) => u8(kind, 0, value, 0, 0, 0, 255, 255);
  const cells = [
    formula(3, other(2, 0x17)),
    formula(0, f64(1.5)),
    formula(1, other(0, 0)),
    record(0x207, u16(2), wideText('ok')),
    formula(2, other(1, 1)),
  ];
  expect(await textOf(xls([], { S: cells }))).toBe('S\n\n1.5\nok\nTRUE\n#REF!\n');
});

test('a chart gives its titles and its data, which are not cells of the sheet', async () => {
  const text = (value) => record(0x100d, u16(0), u8(value.length), wideText(value));
  const data = [
    record(0x1065, u16(1)),
    record(0x203, u16(0, 0, 0), f64(42)),
    record(0x1065, u16(2)),
    label(0, 0, 'May'),
  ];
  const chart = [begin(0x20), record(0x1003), text('Sales'), record(0x1025), text('Kegs'), data, END];
  expect(await textOf(xls([], { S: [label(0, 0, 'cell'), chart] }))).toBe('S\n\ncell\n\nKegs\n\n\tSales\nMay\t42\n');
});

test('Excel 95 has its text in a code page, in cells, notes and text boxes', async () => {
  const box = record(0x5d, u32(1), u16(6), zeros(38), u16(3), zeros(24), 'box');
  const sheet = [record(0x204, u16(0, 0, 0, 2), '\xff\xe1'), record(0x1c, u16(0, 0, 4), 'note'), box];
  const file = compoundFile({ Book: workbookStream(record(0x42, u16(1251)), { S: sheet }, 0x500) });
  expect(await textOf(file)).toBe('S\n\nяб\n\nbox\n\n[A1] note\n');
  expect(await textOf(file, { encoding: 'windows-1253' })).toContain('α');
});

test('Excel 2, 3 and 4 are one sheet with no wrapper', async () => {
  const format = (type, prefix) => ['General', '0.00'].map((code) => record(type, prefix, u8(code.length), code));
  const excel2 = [
    record(0x09, u16(2, 0x10)),
    format(0x1e, ''),
    record(0x04, u16(0, 0), zeros(3), u8(1), 'a'),
    record(0x02, u16(0, 1), u8(0, 1, 0), u16(7)),
    END,
  ];
  const later = (page, formats) => [
    record(page + 0x09, u16(0, 0x10, 0)),
    formats,
    record(page + 0x43, u8(0, 1), zeros(10)),
    record(0x204, u16(0, 0, 0, 1), 'a'),
    record(0x27e, u16(0, 1, 0), u32((7 << 2) | 2)),
    END,
  ];
  for (const records of [excel2, later(0x200, format(0x1e, '')), later(0x400, format(0x41e, u16(0)))]) {
    expect(await converted(bytes(records))).toMatchObject({ status: 'ok', format: { id: 'xls' }, text: 'a\t7.00\n' });
  }
});

test('a chart of Microsoft Graph gives its data sheet and its titles', async () => {
  const cells = [
    record(0x04, u16(0, 0), zeros(3), u8(4), wideText('East')),
    record(0x03, u16(0, 1), u8(0), u16(9), f64(0.5)),
  ];
  const stream = workbookStream([], { '': [cells, record(0x1025), record(0x100d, u16(0), u8(4), wideText('Kegs'))] });
  stream.writeUInt16LE(0x680, 4);
  u16(0x680, 0x8000).copy(stream, stream.indexOf(begin(0x10)) + 4);
  expect(await textOf(compoundFile({ Workbook: stream }))).toBe('East\t50%\n\nKegs\n');
});

test('sheets are found even where their offsets are wrong', async () => {
  const stream = workbookStream([], { A: label(0, 0, 'one'), B: label(0, 0, 'two') });
  stream.writeUInt32LE(1, begin(0x5).length + 4);
  expect(await converted(compoundFile({ Workbook: stream }))).toMatchObject({
    status: 'ok',
    text: 'A\n\none\n\nB\n\ntwo\n',
  });
});

test('a record that is cut short costs only itself', async () => {
  expect(await converted(xls([], { S: [record(0x203, u16(0)), label(1, 0, 'kept')] }))).toMatchObject({
    status: 'partial',
    text: 'S\n\nkept\n',
  });
});

test('Excel 2003 XML has all that an XLSX has', async () => {
  const cell = (type, value, attributes = '', more = '') =>
    `<Cell ${attributes}><Data ss:Type="${type}">${value}</Data>${more}</Cell>`;
  const file = `<?xml version="1.0"?>
    <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet" xmlns:x="urn:schemas-microsoft-com:office:excel">
    <DocumentProperties xmlns="urn:schemas-microsoft-com:office:office"><Author>Audit</Author></DocumentProperties>
    <Styles><Style ss:ID="Default"><Font ss:FontName="Arial"/></Style><Style ss:ID="day"><NumberFormat ss:Format="Short Date"/></Style>
      <Style ss:ID="sum"><Font ss:Bold="1"/><NumberFormat ss:Format="Standard"/></Style><Style ss:ID="time"><NumberFormat ss:Format="h:mm"/></Style></Styles>
    <Worksheet ss:Name="Cellar"><Table><Column ss:Index="3" ss:Hidden="1" ss:StyleID="sum"/>
      <Row>${cell('String', 'A <B xmlns="http://www.w3.org/TR/REC-html40">keg</B>', 'ss:MergeAcross="1" ss:HRef="https://example.com/"')}${cell('Number', 1234.5)}</Row>
      <Row ss:Index="5" ss:Hidden="1">${cell('DateTime', '2026-10-05T00:00:00.000', 'ss:StyleID="day"', '<Comment ss:Author="Legal"><Data>Why?</Data></Comment>')}
        ${cell('DateTime', '1899-12-31T18:30:00.000', 'ss:StyleID="time"')}${cell('Boolean', 1, 'ss:Index="4"')}</Row></Table>
      <x:WorksheetOptions><x:PageSetup><x:Footer x:Data="&amp;CFoot"/></x:PageSetup><x:Visible>SheetHidden</x:Visible></x:WorksheetOptions></Worksheet>
    <Worksheet ss:Name="Empty"/></Workbook>`;
  const result = await converted(file);
  expect(result).toMatchObject({
    status: 'ok',
    format: { id: 'spreadsheetml' },
    metadata: { author: 'Audit' },
    pages: [{ hidden: true }, { name: 'Empty' }],
  });
  expect(result.text).toBe(
    'Cellar\n\nA keg\t\t1,234.50\n10/5/2026\t18:30\t\tTRUE\n\n[A5] Legal: Why?\n\nFoot\n\nEmpty\n',
  );
  expect(runWith(result, 'keg')).toMatchObject({ link: 'https://example.com/', style: { font: 'Arial', bold: true } });
  expect(result.blocks[1]).toMatchObject({
    columns: [{ column: 2, hidden: true }],
    rows: [{ cells: [{ columnSpan: 2 }, {}] }, { hidden: true }],
  });
});
