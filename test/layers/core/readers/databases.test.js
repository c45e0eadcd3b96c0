import { describe, expect, test } from 'vitest';
import { expandPatterns, expandRuns } from '../../../../layers/core/readers/data/sas-compression.ts';
import { shownNumber } from '../../../../layers/core/readers/data/sas-values.ts';
import { COLUMN, jetDatabase } from '../../../fixtures/access.js';
import { bytes, f64, packagerData, u8, u16, u32, utf16, zeros } from '../../../fixtures/binary.js';
import { converted } from '../../../fixtures/converted.js';
import { savedFile } from '../../../fixtures/folders.js';

describe('SQLite', () => {
  const file = savedFile('data/stock.db.gz');

  test('has every stored table once, with exact numbers, and files as members', async () => {
    const result = await converted(file);
    expect(result).toMatchObject({ status: 'ok', members: [{ name: 'fruit pic-1.png' }] });
    expect(result.text).toBe(
      'fruit\n\nid\tname\tbig\tpic\n1\tÄpfel\t9007199254740993\t[fruit pic-1.png]\n\na"b\n\nk\tv\nx\t1.5\n\ns_content\n\nid\tc0\n1\tfull text\n',
    );
  });

  test('that is cut short keeps the tables that are there', async () => {
    const result = await converted(file.subarray(0, 8192));
    expect([result.status, result.text]).toEqual(['partial', expect.stringContaining('Äpfel')]);
  });
});

test('Access has its tables, rich text and embedded files', async () => {
  const packaged = packagerData('plan.txt', 'The plan.');
  const object = bytes(u16(0x1c15, 4), u32(0x501, 2, 8), 'Package\0', u32(0, 0, packaged.length), packaged);
  const file = jetDatabase('Stock', [
    ['Fruit', COLUMN.text, utf16('Äpfel')],
    ['Crates', COLUMN.long, u32(12)],
    ['Picked', COLUMN.date, f64(45_565)],
    ['Notes', COLUMN.memo, utf16('<div>Very <b>ripe</b></div>')],
    ['Plan', COLUMN.ole, object],
  ]);
  expect(await converted(file)).toMatchObject({
    status: 'ok',
    text: 'Stock\n\nFruit\tCrates\tPicked\tNotes\tPlan\nÄpfel\t12\t2024-09-30\tVery ripe\t[object1]\n',
    contents: [['plan.txt', 'The plan.']],
  });
});

test.each(['stock.sas7bdat.gz', 'stock.xpt'])('SAS has its labels and rows in %s', async (name) => {
  const { status, text } = await converted(savedFile(`data/${name}`));
  expect([status, text]).toEqual([
    'ok',
    expect.stringContaining(
      'Fruit: Kind of fruit\n\nFruit\tCrates\tPicked\tPrice\nÄpfel\t12\t23649\t1.5\nPears, ripe\t7\t23651\t2.25\n',
    ),
  ]);
});

test("SAS's packed rows are expanded, and its dates count from 1960", () => {
  expect(expandRuns(bytes(u8(0x81), 'ab', u8(0xc1), 'x', u8(0xe0, 0x80), 'c'), 9).toString()).toBe('abxxxx  c');
  expect(expandPatterns(bytes(u8(0x18, 0), 'abc', u8(0x30, 0, 0x01), 'x'), 10).toString()).toBe('abcabcxxxx');
  expect(['DATE', 'DATETIME', 'TIME', 'BEST'].map((format) => shownNumber(3661, { format }))).toEqual([
    '1970-01-09',
    '1960-01-01 01:01:01',
    '01:01:01',
    '3661',
  ]);
});

test('Parquet has its rows from every group', async () => {
  expect((await converted(savedFile('data/stock.parquet'))).text).toBe(
    'Fruit\tCrates\tPicked\nÄpfel\t12\t2024-09-30\nPears\t\t2024-10-02 08:30:00\n',
  );
});

test('a Parquet page whose header is cut short is reported as damage', async () => {
  const file = Buffer.from(savedFile('data/stock.parquet'));
  file[file.indexOf(bytes(u8(0x15, 0x04, 0x15, 0, 0, 0)))] = 0;
  expect((await converted(file)).warnings).toMatchObject([
    { code: 'damaged-part', message: expect.stringContaining('"Crates" does not state its length') },
  ]);
});

test('a binary property list is an outline', async () => {
  expect((await converted(savedFile('data/settings.plist'))).text).toBe(
    'd:\n  k: v\nn:\n  - 1\n  - 2.5\n  - true\nname: Äpfel\n',
  );
});

describe('dBASE', () => {
  function dbf(language, fields, ...records) {
    const descriptors = fields.map(([name, type, length]) => [
      name.padEnd(11, '\0'),
      type,
      zeros(4),
      u8(length),
      zeros(15),
    ]);
    const lengths = u16(33 + 32 * fields.length, bytes(records[0]).length);
    return bytes(
      u8(3, 124, 9, 30),
      u32(records.length),
      lengths,
      zeros(17),
      u8(language, 0, 0),
      descriptors,
      '\r',
      records,
      '\x1a',
    );
  }
  const FIELDS = [
    ['NAME', 'C', 6],
    ['PRICE', 'N', 5],
    ['PICKED', 'D', 8],
    ['RIPE', 'L', 1],
    ['COUNT', 'I', 4],
  ];
  const table = dbf(
    0x02,
    FIELDS,
    [' \x8epfel  1.5020240930T', u32(12)],
    ['*Gone   0.00        ?', u32(0)],
    [' Pears       ', '       F', u32(7)],
  );

  test('has its fields by type, in the code page that it names, and no deleted record', async () => {
    expect(await converted(table)).toMatchObject({
      status: 'ok',
      codes: [],
      metadata: { modified: '2024-09-30' },
      text: 'NAME\tPRICE\tPICKED\tRIPE\tCOUNT\nÄpfel\t1.50\t2024-09-30\ttrue\t12\nPears\t\t\tfalse\t7\n',
    });
  });

  test('that names no code page has it guessed, unless the option names it', async () => {
    const file = dbf(0, [['A', 'C', 15]], ' \x84\xae\xa3\xae\xa2\xae\xe0 \xa0\xe0\xa5\xad\xa4\xeb ');
    expect(await converted(file)).toMatchObject({ text: 'A\nДоговор аренды\n', codes: ['encoding-guessed'] });
    expect(await converted(file, { encoding: 'ibm866' })).toMatchObject({ text: 'A\nДоговор аренды\n', codes: [] });
  });

  test('says that its memos are in another file, or that it is cut short', async () => {
    expect(await converted(dbf(3, [['NOTES', 'M', 10]], '          1'))).toMatchObject({
      status: 'partial',
      codes: ['skipped-content'],
    });
    expect(await converted(table.subarray(0, -10))).toMatchObject({
      status: 'partial',
      text: expect.stringContaining('Äpfel'),
    });
  });
});
