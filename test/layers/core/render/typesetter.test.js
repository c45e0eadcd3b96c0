import fc from 'fast-check';
import { PDFDocument, PDFName } from 'pdf-lib';
import { expect, test } from 'vitest';
import { mathRow, mathText } from '../../../../layers/core/model/formula.ts';
import { runsIn, textOf } from '../../../../layers/core/model/tree.ts';
import { block, seeded } from '../../../fixtures/arbitraries.js';
import { zip } from '../../../fixtures/archives.js';
import { converted } from '../../../fixtures/converted.js';
import { drawn, lettersOf, textItemsOf } from '../../../fixtures/drawn.js';
import { officeFile, sample, savedFile } from '../../../fixtures/folders.js';
import { about, isRed, pixelsOf, twoColours } from '../../../fixtures/images.js';
import { mail, textPart } from '../../../fixtures/mail.js';
import { pptx, shape } from '../../../fixtures/pptx.js';
import { list, paragraph, table, writtenFiles } from '../../../fixtures/written.js';

const MARGIN = 52;
const typeset = { renderer: 'typesetter' };

async function set(sections, options) {
  const { bytes, warnings } = await writtenFiles(sections, {
    outputs: ['pdf', 'images'],
    images: { dpi: 72 },
    pages: '1-',
    ...options,
  });
  return {
    pdf: bytes['document.pdf'],
    warnings,
    page: bytes['images/1.png'] && (await pixelsOf(bytes['images/1.png'])),
  };
}
const body = (...blocks) => set([{ type: 'body', blocks }]);
const pdfOf = async (content, options) => (await converted(content, { outputs: ['pdf'], ...options })).pdf;

test.each([
  ['text', () => 'A line of text'],
  ['mail', () => mail(textPart('See you at noon.'))],
  ['CSV', () => 'a,b,c\n1,2,3\n4,5,6\n'],
  ['HTML', () => sample('opening-hours.html')],
  ['listing', () => zip({ 'a.txt': 'a' })],
  ['DOC', () => officeFile('manual.doc')],
  ['XLSX', () => officeFile('ledger.xlsx')],
  ['ODP', () => officeFile('talk.odp')],
  ['database', () => savedFile('data/stock.db.gz')],
])('a %s has a thumbnail by default, with ink near its top', async (_, make) => {
  const { thumbnail, rendering, codes } = await converted(make());
  const { width, height, ink } = await pixelsOf(thumbnail);
  expect([Math.max(width, height), rendering.renderer]).toEqual([256, 'typesetter']);
  expect(ink().top).toBeLessThan(height / 2);
  expect(codes).not.toContain('approximate-pages');
});

test('text lies inside the margins of the paper that is asked for', async () => {
  const [a4] = (await drawn('Word '.repeat(400))).shown;
  expect([a4.width, a4.height, a4.ink()]).toMatchObject([
    595,
    842,
    about({ left: MARGIN, top: MARGIN + 3, right: 535 }, 8),
  ]);
  expect((await drawn('Word', { paper: 'letter' })).shown).toMatchObject([{ width: 612, height: 792 }]);
});

test('typed text keeps its columns and its tabs', async () => {
  const [items] = await textItemsOf(await pdfOf('iii     one\nWWW     two\nx\tthree'));
  const ends = ['one', 'two', 'three'].map((word) => {
    const { x, width, text } = items.find((item) => item.text.endsWith(word));
    return text && x + width - 5.4 * word.length;
  });
  expect(ends).toEqual(about(Array(3).fill(MARGIN + 8 * 5.4), 0.5));
});

test("a log's colour codes are not drawn", async () => {
  expect(await lettersOf(await pdfOf('The build \x1b[1;32mpassed\x1b[0m today.'))).toEqual(['Thebuildpassedtoday.']);
});

test("a document's text is never taken for the typesetter's markup", async () => {
  const text = '#panic("x") #read("/etc/hostname") $a^2$ *b* @c <d> \\ // e ```';
  const { pdf, warnings } = await body({ type: 'heading', level: 1, runs: [{ text }] }, paragraph(text), table([text]));
  expect([await lettersOf(pdf), warnings]).toEqual([[text.replaceAll(' ', '').repeat(3)], []]);
});

test('every letter of any blocks is on the page', async () => {
  const letters = (text) => [...text.replace(/[^a-zé日]/g, '')].sort().join('');
  const property = fc.asyncProperty(fc.array(block, { minLength: 1, maxLength: 3 }), async (blocks) => {
    const { bytes, warnings } = await writtenFiles([{ type: 'body', blocks }], { outputs: ['pdf', 'text'] });
    expect(warnings).toEqual([]);
    expect(letters((await lettersOf(bytes['document.pdf'])).join(''))).toBe(letters(String(bytes['text.txt'])));
  });
  await fc.assert(property, { ...seeded, numRuns: seeded.numRuns / 5 });
});

test.each([
  ['Chinese', '简体和繁體'],
  ['Japanese', 'ひらがなとカタカナ'],
  ['Korean', '한국어'],
  ['Russian', 'Яблоко'],
  ['Thai', 'ภาษา'],
])('%s is set in a font that has its letters', async (_, text) => {
  const { pdf, warnings } = await body(paragraph(text));
  expect([await lettersOf(pdf), warnings]).toEqual([[text], []]);
  // A missing glyph is the same box for every letter.
  const drawings = await Promise.all(
    [...text]
      .slice(0, 2)
      .map(
        async (letter) => (await set([{ type: 'body', blocks: [paragraph(letter)] }], { images: { dpi: 200 } })).page,
      ),
  );
  const [first, second] = drawings.map(({ at }) =>
    JSON.stringify(Array.from({ length: 900 }, (_, index) => at(144 + (index % 30), 144 + Math.floor(index / 30)))),
  );
  expect(first).not.toBe(second);
});

test('a script without a font is warned of', async () => {
  expect((await body(paragraph('ᚠᚢᚦ'))).warnings).toMatchObject([
    { code: 'approximate-pages', message: expect.stringContaining('no font') },
  ]);
});

test.each(['שלום', 'مرحبا'])('%s starts at the right, and so does its list', async (word) => {
  const red = { text: word, style: { color: '#ff0000', size: 30 } };
  const { page } = await body(paragraph(red, { text: ` ${word}`, style: { size: 30 } }));
  expect(page.boundsOf(isRed)).toMatchObject(about({ right: 595 - MARGIN }, 5));
  expect(page.ink().left).toBeLessThan(page.boundsOf(isRed).left - 30);
  expect((await body(list(false, ['•', word]))).page.ink().left).toBeGreaterThan(480);
});

test('a word that is longer than a line stays on the page, whole', async () => {
  const word = 'W'.repeat(300);
  const { page, pdf } = await body(paragraph(word), table([word, 'x']));
  expect(page.ink().right).toBeLessThanOrEqual(596 - MARGIN);
  expect(await lettersOf(pdf)).toEqual([`${word}${word}x`]);
});

test('a table keeps its columns, spans and shading', async () => {
  const grid = table(['Wide'], ['left', 'right'], ['', 'below']);
  Object.assign(grid.rows[0].cells[0], { columnSpan: 2, background: '#ff0000' });
  const { pdf, page } = await body(grid);
  const [items] = await textItemsOf(pdf);
  const at = (text) => items.find((item) => item.text === text);
  expect([at('below').x, at('right').y]).toEqual([at('right').x, at('left').y]);
  expect(page.boundsOf(isRed).right).toBeGreaterThan(at('below').x + at('below').width);
});

test('cells that overlap, and blocks nested without end, are still set', async () => {
  const grid = table(['a', 'b'], ['c', 'd']);
  Object.assign(grid.rows[0].cells[0], { columnSpan: 9, rowSpan: 9 });
  let nested = paragraph('deep');
  for (let level = 0; level < 200; level++)
    nested =
      level % 2
        ? { type: 'quote', blocks: [nested] }
        : { type: 'table', rows: [{ cells: [{ row: 0, column: 0, blocks: [nested] }] }] };
  expect(await lettersOf((await body(grid, nested)).pdf)).toEqual(['abcddeep']);
});

test('a wide sheet lies on its side, and goes on with its further columns', async () => {
  const cells = (row) => Array.from({ length: 60 }, (_, column) => `r${row}c${column}.`);
  const rows = [0, 1, 2].map(cells);
  const { shown, pdf } = await drawn(rows.map((row) => row.join(',')).join('\n'), {
    name: 'wide.csv',
    outputs: ['images', 'pdf'],
  });
  expect([shown[0].width, shown[0].height, shown[0].ink().right < 810]).toEqual([842, 595, true]);
  expect(
    (await lettersOf(pdf))
      .join('')
      .match(/r\d+c\d+\./g)
      .sort(),
  ).toEqual(rows.flat().sort());
});

test("a sheet's title runs on over the empty cells beside it", async () => {
  const title = 'The harvest of all the blocks of the orchard, by month';
  const grid = table([title], ...Array(2).fill(Array(14).fill('12,345.67')));
  expect((await textItemsOf((await set([{ type: 'sheet', blocks: [grid] }])).pdf))[0][0].text).toBe(title);
});

test('a long table has each row once, and its header on every page', async () => {
  const rows = Array.from({ length: 3000 }, (_, index) => `[${index}],${index % 7}`);
  const pages = await lettersOf(await pdfOf(`Name,Count\n${rows.join('\n')}\n`, { name: 'long.csv' }));
  expect(pages.filter((page) => !page.startsWith('NameCount'))).toEqual([]);
  expect(pages.join('').replaceAll('NameCount', '')).toBe(rows.join('').replaceAll(',', ''));
});

test('a PDF that is put together from batches keeps its title', async () => {
  const pdf = await pdfOf(`<!DOCTYPE html><title>Länger</title>${'<p>Row'.repeat(5000)}`);
  expect((await PDFDocument.load(pdf)).getTitle()).toBe('Länger');
});

test('a long text has each line once, and its pages can be selected', async () => {
  const lines = Array.from({ length: 6000 }, (_, index) => `Line ${index}.`);
  const pages = await lettersOf(await pdfOf(lines.join('\n')));
  expect(pages.join('')).toBe(lines.join('').replaceAll(' ', ''));
  const some = await converted(lines.join('\n'), { outputs: ['text', 'pdf'], pages: `2,${pages.length}` });
  expect(await lettersOf(some.pdf)).toEqual([pages[1], pages.at(-1)]);
  expect([some.text, some.codes]).toEqual([`${lines.join('\n')}\n`, ['pages-left-out']]);
});

test("a slide's shapes lie at their places, and text that is too long shrinks into its own", async () => {
  const deck = pptx([
    { shapes: shape('Corner', { box: [500, 400, 200, 50] }) + shape('word '.repeat(200), { box: [20, 20, 300, 150] }) },
    { shapes: '' },
    { shapes: shape('Hidden', { box: [0, 0, 200, 50] }), attributes: 'show="0"' },
  ]);
  const { shown, rendering, codes } = await drawn(deck, typeset);
  expect(shown.map(({ width, height, ink }) => [width, height, Boolean(ink())])).toEqual([
    [720, 540, true],
    [720, 540, false],
    [720, 540, true],
  ]);
  expect(shown[0].ink({ top: 300 })).toMatchObject(about({ left: 505, top: 408 }, 5));
  const { left, right, bottom } = shown[0].ink({ bottom: 300 });
  expect([left >= 20, right <= 320, bottom <= 195]).toEqual([true, true, true]);
  expect([rendering.advice, codes]).toEqual([expect.stringContaining('renderer'), ['approximate-pages']]);
});

test("white text stays white on a slide's dark picture, and is black without one", async () => {
  const [box, white] = [
    { x: 100, y: 100, width: 400, height: 200 },
    { color: '#ffffff', size: 60 },
  ];
  const text = { ...paragraph({ text: 'Title', style: white }), box };
  const picture = { type: 'image', box, picture: { load: () => twoColours().png().toBuffer() } };
  const on = (await set([{ type: 'slide', blocks: [text, picture] }])).page;
  expect(on.ink()).toMatchObject(about({ left: 100, top: 100, right: 500, bottom: 300 }));
  expect(on.boundsOf((_, green) => green > 240, { left: 102, top: 102, right: 498, bottom: 298 })).toMatchObject(
    about({ left: 105 }),
  );
  expect((await set([{ type: 'slide', blocks: [text] }])).page.ink()).toMatchObject(about({ left: 105 }));
});

test('an equation is built up', async () => {
  const [a, b] = [mathText('1'), mathText('2')];
  const formula = mathRow([
    { type: 'fraction', numerator: a, denominator: b },
    { type: 'root', base: mathText('x+y'), degree: mathText('n') },
    { type: 'scripts', base: mathText('∑'), lower: mathText('i'), upper: mathRow([]), stacked: true },
    {
      type: 'fenced',
      open: '(',
      close: '',
      content: { type: 'matrix', rows: [[mathText('p'), mathText('')], [mathText('sin', true)]] },
    },
    { type: 'accent', base: mathText('v'), mark: '\u20d7' },
    { type: 'accent', base: mathText('w'), mark: '_', below: true },
  ]);
  const { pdf, warnings } = await body(paragraph({ text: '1/2', formula }));
  const [[one, two]] = await textItemsOf(pdf);
  expect([one.text, two.text, two.x, two.y > one.y + 5, warnings]).toEqual(['1', '2', one.x, true, []]);
});

test('the PDF has the title, bookmarks for the headings, and only links that are safe', async () => {
  const html =
    '<!DOCTYPE html><title>Plan</title><h1>One</h1><p><a href="https://example.com/a">a</a> <a href="javascript:x()">b</a> <a href="file:///etc/hosts">c</a>';
  const pdf = await pdfOf(html);
  const { metadata, text } = await converted(pdf);
  expect([metadata.title, text.match(/One/g).length]).toEqual(['Plan', 2]);
  const links = (await PDFDocument.load(pdf)).getPage(0).node.Annots();
  expect(
    links.asArray().map((_, index) => links.lookup(index).lookup(PDFName.of('A')).get(PDFName.of('URI')).decodeText()),
  ).toEqual(['https://example.com/a']);
});

test('tracked changes follow the option revisions', async () => {
  for (const revisions of ['accept', 'reject']) {
    const { pdf, blocks } = await converted(officeFile('tracked.docx'), {
      ...typeset,
      revisions,
      outputs: ['json', 'pdf'],
    });
    expect((await lettersOf(pdf)).join('')).toBe(textOf(runsIn(blocks)).replace(/\s/g, ''));
  }
});
