import { expect, test } from 'vitest';
import { bytes, compoundFile, f64, u8, u16, u32, zeros } from '../../../../fixtures/binary.js';
import { converted } from '../../../../fixtures/converted.js';
import { savedFile } from '../../../../fixtures/folders.js';
import { extended, lotus3Cell, lotus3File, quattro9, record, sheetFile } from '../../../../fixtures/old-sheets.js';

const lotus = sheetFile(
  0x406,
  record(0x0e, u8(0x22), u16(0, 1), f64(-1234.5)),
  record(0x0f, u8(0xff), u16(0, 0), "'Apples\0"),
  record(0x0d, u8(0x79), u16(1, 0, 30_000)),
  record(0x10, u8(0xff), u16(1, 1), f64(Number.NaN), u16(1), u8(3)),
  record(0x33, u8(0xff), u16(1, 1), 'ripe\0'),
);

test('1-2-3 release 2 shows its cells in their order and their formats', async () => {
  expect(await converted(lotus)).toMatchObject({
    format: { id: 'lotus-1-2-3' },
    status: 'ok',
    text: 'Apples\t02/18/82\n($1,234.50)\tripe\n',
  });
});

test('a worksheet that is cut short keeps its first cells, and a locked one says so', async () => {
  expect(await converted(lotus.subarray(0, 46))).toMatchObject({ status: 'partial', text: 'Apples\n($1,234.50)\n' });
  expect((await converted(sheetFile(0x406, record(0x4b, u16(1))))).error.message).toContain('password');
});

test('1-2-3 release 3 has sheets, three kinds of number, notes and its own character set', async () => {
  const file = lotus3File(
    0x1002,
    record(0x23, u16(0x36b0, 1), 'Stock\0'),
    record(0x13, u8(1, 0), u16(0), u32(0x800000ff), u8(1), u32(0x31)),
    lotus3Cell(0x16, [0, 0, 0], "'\x8epfel \x05\xdf\0"),
    lotus3Cell(0x17, [1, 0, 0], extended(1200)),
    lotus3Cell(0x25, [1, 0, 1], u32((125 << 6) | 0x32)),
    lotus3Cell(0x18, [1, 0, 2], u16((5 << 4) | (2 << 1) | 1)),
    lotus3Cell(0x26, [1, 0, 0], u8(0), 'Counted\0'),
  );
  expect((await converted(file)).text).toBe('A\n\nÄpfel Я\n\nStock\n\n1200\t-1.25\t25.0%\n\n[A1] Counted\n');
});

test.each([
  [
    'Quattro Pro 4 for DOS',
    sheetFile(0x5120, record(0x0f, u8(0xff), u16(0, 0), "'\x06Apples"), record(0x0d, u8(0xff), u16(1, 0, 12))),
  ],
  [
    'Quattro Pro 5 for DOS',
    sheetFile(0x5121, record(0x0f, u16(0, 0, 0), "'\x06Apples"), record(0x0d, u16(1, 0, 0, 12))),
  ],
  [
    'Quattro Pro 6',
    sheetFile(
      0x1002,
      record(0xca, u8(0)),
      record(0x0f, u16(0, 0, 0), '\0Apples\0'),
      record(0x0d, u16(1, 0, 0, 12)),
      record(0xcb, u8(0)),
    ),
  ],
  [
    'Works',
    bytes(
      record(0xff, u16(0x404)),
      record(0x0f, u16(0, 0, 0), 'Apples\0'),
      record(0x0e, u16(1, 0, 0), f64(12)),
      record(1),
    ),
  ],
])('%s has its own layout of a cell', async (_, file) => {
  expect(await converted(file)).toMatchObject({ status: 'ok', text: 'Apples\t12\n' });
});

test('Quattro Pro 9 has lists and series of cells, formats and shared texts', async () => {
  expect(await converted(compoundFile({ NativeContent_MAIN: quattro9('Stock', ['\xc4pfel', 'Pears']) }))).toMatchObject(
    {
      format: { id: 'quattro-pro' },
      text: 'Stock\n\nÄpfel\t$10.00\nPears\t$15.00\n\t01/01/00\n\tripe\n',
    },
  );
});

test.each(['', '  '])('DIF is read as LibreOffice saves it, with %j at the end of each line', async (spaces) => {
  const saved = savedFile('data/stock.dif').toString('latin1').replace(/\r?\n/g, `${spaces}$&`);
  expect((await converted(Buffer.from(saved, 'latin1'))).text).toBe(
    'Fruit\tCrates\tPicked\tPrice\nÄpfel\t12\t2024-09-30\t1.5\nPears, ripe\t7\t2024-10-02\t2.25\n',
  );
});

test('SYLK has its formats, its doubled semicolons and its escaped letters', async () => {
  const file =
    'ID;PWXL\r\nP;PGeneral\r\nP;Pyyyy-mm-dd\r\nC;Y1;X1;K"\x1bNHApfel;; ripe"\r\nF;P1;X2\r\nC;K45565\r\nE\r\n';
  expect(await converted(file)).toMatchObject({ status: 'ok', text: 'Äpfel; ripe\t2024-09-30\n' });
});

test("StarCalc has texts, numbers and formulas' results", async () => {
  const part = (id, ...data) => bytes(u16(id), u32(bytes(data).length), data);
  const formula = bytes(u8(0, 8), u16(0), f64(24), zeros(9));
  const cells = bytes(u16(3, 0), u8(2, 0), u16(5), '\xc4pfel', u16(1), u8(1, 0), f64(12), u16(2), u8(3), formula);
  const column = bytes(part(0x4250, cells), part(0x4200, u32(formula.length)));
  const table = part(
    0x4222,
    part(0x4240, u8(0), column),
    part(0x4200, u32(column.length)),
    part(0x4242, u16(5), 'Stock'),
  );
  expect((await converted(compoundFile({ StarCalcDocument: part(0x422d, table) }))).text).toBe(
    'Stock\n\nÄpfel\n12\n24\n',
  );
});
