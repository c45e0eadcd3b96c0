import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { RecordSplitter } from '../../../../../layers/core/bytes/delimited-records.ts';
import { seeded } from '../../../../fixtures/arbitraries.js';
import { converted } from '../../../../fixtures/converted.js';

const csv = (content, options) => converted(content, { name: 'a.csv', ...options });
const CLEAN = 'Fruit,Price,Code\nÄpfel,"1,50",007\n"Pears | ""ripe""\nor not","2,25",1E5\n';
const TABLE =
  '| Fruit | Price | Code |\n| --- | --- | --- |\n| Äpfel | 1,50 | 007 |\n| Pears \\| "ripe"<br>or not | 2,25 | 1E5 |\n';
const SEMICOLONS = 'Fruit;Price;Code\nÄpfel;1,50;007\n"Pears | ""ripe""\nor not";2,25;1E5\n';

test.each([
  ['commas', CLEAN],
  ['semicolons and decimal commas', SEMICOLONS],
  ['tabs', SEMICOLONS.replaceAll(';', '\t')],
  ['pipes', SEMICOLONS.replaceAll(';', '|')],
  ['a sep= line', `sep=^\n${SEMICOLONS.replaceAll(';', '^')}`],
  ['a mark and a sep= line', `\ufeffsep=;\r\n${SEMICOLONS}`],
  ['CR LF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['no last line end', CLEAN.trimEnd()],
  ['control-Z', `${CLEAN}\x1a`],
  ['empty rows', `\n${CLEAN.replace('007\n', '007\n\n,,\n')},,\n\n`],
  ['a line of spaces', CLEAN.replace('007\n', '007\n  \n')],
  ['delimiters at the ends of lines', SEMICOLONS.replace(/(Code|007|1E5)\n/g, '$1;;\n')],
  ['spaces before quotes', CLEAN.replaceAll(',"', ', "')],
  ['windows-1252', iconv.encode(SEMICOLONS, 'windows-1252')],
  ['UTF-16', iconv.encode(SEMICOLONS.replaceAll(';', '\t'), 'utf-16le', { addBOM: true })],
  ['UTF-32 with no mark', iconv.encode(CLEAN, 'utf-32be')],
])('a table with %s reads as the clean one does', async (_, content) => {
  expect(await csv(content)).toMatchObject({ status: 'ok', markdown: TABLE });
});

test.each([
  ['Stock, autumn\n', SEMICOLONS, 'Stock, autumn'],
  ['Stock,,\n,,\n', CLEAN, 'Stock'],
  ['Stock\nat the farm\n\n', CLEAN, 'Stock\n\nat the farm'],
])('the title %j stands above the table', async (title, table, shown) => {
  expect((await csv(title + table)).markdown).toBe(`${shown}\n\n${TABLE}`);
});

test.each([
  ['ragged rows', 'a,b,c\n1\n1,2,3,4\n', 'a\tb\tc\n1\n1\t2\t3\t4\n'],
  ['a header that is shorter than the rows', 'a,b\n1,2,3\n4,5,6\n', 'a\tb\n1\t2\t3\n4\t5\t6\n'],
  ['decimal commas and no header', '1,5;2,5\n3,5;4,5\n', '1,5\t2,5\n3,5\t4,5\n'],
  ['one column of decimal commas', 'Price\n1,5\n2,25\n3\n', 'Price\n1,5\n2,25\n3\n'],
  ['semicolons in a value', 'a,b\nx;y,1\nz,2\n', 'a\tb\nx;y\t1\nz\t2\n'],
  ['a quote that is never closed', 'a,b\n"open,1\nnext,2\n', 'a\tb\n"open\t1\nnext\t2\n'],
  ['inch marks', 'a,b\n5" nail,1\n6" nail,2\n', 'a\tb\n5" nail\t1\n6" nail\t2\n'],
  ['quotes that are not doubled', 'a,b\n"say "hi" now",1\n"c:\\"x\\"",2\n', 'a\tb\nsay "hi" now\t1\nc:"x"\t2\n'],
  ['values that a spreadsheet would change', 'a,b,c\n=1+1, 0012 ,2024-13-45\n', 'a\tb\tc\n=1+1\t 0012 \t2024-13-45\n'],
  ['a sentence', 'One, two, and three.', 'One, two, and three.\n'],
])('with %s every value stays as typed', async (_, content, text) => {
  expect((await csv(content)).text).toBe(text);
});

test('a row of numbers is no header', async () => {
  expect((await csv('1,2\n3,4\n')).markdown).toBe('|  |  |\n| --- | --- |\n| 1 | 2 |\n| 3 | 4 |\n');
});

test('a long table arrives in pieces, and is still one table', async () => {
  const { json, markdown, pages } = await csv(`a,b\n${'x,"y\nz"\n'.repeat(20_000)}`);
  expect([JSON.parse(json).sections.length > 2, pages.length]).toEqual([true, 1]);
  expect(markdown === `| a | b |\n| --- | --- |\n${'| x | y<br>z |\n'.repeat(20_000)}`).toBe(true);
});

test('a load file of a review platform is a table', async () => {
  expect((await converted('\ufeffþBEGDOCþ\x14þTITLEþ\r\nþA-1þ\x14þThe "plan", v2þ\r\n')).text).toBe(
    'BEGDOC\tTITLE\nA-1\tThe "plan", v2\n',
  );
});

test('whatever is written by the rules is split back, wherever the chunks end', () => {
  const value = fc.string({ unit: fc.constantFrom('a', ' ', '"', ',', '\n', '\\'), maxLength: 5 });
  const records = fc.array(fc.array(value, { minLength: 1, maxLength: 4 }), { maxLength: 5 });
  fc.assert(
    fc.property(records, fc.nat(60), (written, cut) => {
      const quoted = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
      const text = written.map((record) => `${record.map(quoted).join(',')}\n`).join('');
      const splitter = new RecordSplitter(',');
      expect([...splitter.add(text.slice(0, cut)), ...splitter.add(text.slice(cut), true)]).toEqual(written);
    }),
    seeded,
  );
});
