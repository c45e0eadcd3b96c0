import { degrees, PDFDocument } from 'pdf-lib';
import sharp from 'sharp';
import { beforeAll, expect, test, vi } from 'vitest';
import { convert } from '../../../../layers/core/index.ts';
import { textLayerPdf } from '../../../../layers/core/render/text-layer.ts';
import { converted, nodesOf, paragraphWith } from '../../../fixtures/converted.js';
import { drawn, lettersOf, textItemsOf } from '../../../fixtures/drawn.js';
import { about, twoColours } from '../../../fixtures/images.js';
import { pdf } from '../../../fixtures/pdf.js';
import { pdfOfScans, scanned } from '../../../fixtures/scan.js';
import { typeset } from '../../../fixtures/typeset.js';

const LINES = [
  'The autumn harvest came in three weeks early and was the largest',
  'in the records of the orchard. A dry September ripened the fruit',
  'quickly, and the new cold store kept almost all of it.',
];
const PROSE = LINES.join(' ');
const auto = { ocr: 'auto', outputs: ['text', 'markdown', 'json', 'pdf'] };

/** A small page, which is quickly read. Its lines start at 72, 72 and are 14 points apart. */
const slip = (...pages) =>
  pdf(pages, (document) => {
    for (const page of document.getPages()) page.setMediaBox(0, 592, 504, 200);
  });

let scan;
beforeAll(async () => {
  [scan] = await scanned(await slip(LINES));
});

test('OCR is off unless it is asked for, and a scanned page says so', async () => {
  expect((await converted(scan)).text).toBe('');
  const { status, warnings } = await converted(pdfOfScans([scan]));
  expect([status, warnings]).toMatchObject([
    'partial',
    [{ code: 'no-text-layer', message: expect.stringContaining('option ocr') }],
  ]);
});

test('a scan gets headings, paragraphs, lists and tables, with their offsets', async () => {
  const original = await typeset([
    (pen) => {
      pen.text(72, 90, 'Orchard report', { font: 'bold', size: 20 });
      pen.lines(72, 130, LINES);
      pen.lines(72, 200, ['1.    Prune the old trees', '2.    Mend the east fence', '3.    Order more stock']);
      pen.rows([76, 236], 283, [
        ['Fruit', 'Crates'],
        ['Apples', '240'],
        ['Pears', '6'],
      ]);
      pen.grid([72, 232, 392], [270, 288, 306, 324]);
    },
  ]);
  const result = await converted(pdfOfScans(await scanned(original)), { ...auto, pictures: 'omit' });
  expect([result.status, result.codes, result.pages[0].ocrConfidence > 85]).toEqual(['ok', [], true]);
  expect(result.markdown).toBe((await converted(original)).markdown);
  expect(result.markdown).toMatch(/^# Orchard report\n.*\n2\. Mend.*\| Pears \| 6 \|/s);
  for (const { text, start, end } of nodesOf(result, (node) => node.text))
    expect(result.text.slice(start, end)).toBe(text);
});

test('an image keeps its picture and its size, and its boxes are on that picture', async () => {
  const result = await converted(scan, auto);
  expect(result).toMatchObject({
    text: `${PROSE}\n`,
    pages: [{ type: 'image', w: '1400px' }],
    resources: [{ mediaType: 'image/png' }],
  });
  const scale = (200 / 72) * 0.75;
  expect(paragraphWith(result, 'autumn').box).toMatchObject(
    about({ x: 72 * scale, y: 62 * scale, height: 40 * scale }, 5),
  );
});

test.each([
  ['a PDF', () => pdfOfScans([scan])],
  ['an image', () => scan],
])('the pdf of %s looks as before, and has its words where they are seen', async (_, make) => {
  const file = await make();
  const { pdf: searchable } = await converted(file, auto);
  expect((await converted(searchable)).text).toBe(`${PROSE}\n`);
  const [items] = await textItemsOf(searchable);
  expect([items[0], items.at(-1).y]).toMatchObject([about({ x: 72, y: 72 }, 1.5), ...about([100], 1.5)]);
  const plain = (await converted(file, { outputs: ['pdf'] })).pdf;
  expect((await drawn(searchable)).images).toEqual((await drawn(plain)).images);
});

test.each([90, 180, 270, 3, 178])(
  'a page that is turned by %i degrees is read, and its boxes are where the text lies',
  async (angle) => {
    const [png] = await scanned(await slip(LINES), (image) => image.rotate(angle, { background: 'white' }));
    const file = await pdfOfScans([png]);
    const result = await converted(file, auto);
    expect(result.text).toBe(`${PROSE}\n`);
    const [{ x, y, width, height }, [page]] = [paragraphWith(result, 'autumn').box, (await drawn(file)).shown];
    expect({ left: x, top: y, right: x + width, bottom: y + height }).toMatchObject(
      about(page.ink(), angle % 90 === 0 ? 5 : 10),
    );
    expect([Number.parseFloat(result.pages[0].w), (await lettersOf(result.pdf))[0]]).toEqual([
      ...about([page.width], 1),
      PROSE.replaceAll(' ', ''),
    ]);
  },
);

test('the words lie right on a page that the PDF itself turns and crops', async () => {
  const [png] = await scanned(await slip(LINES), (image) => image.rotate(270));
  const file = await pdfOfScans([png], (document) => {
    document.getPage(0).setRotation(degrees(90));
    document.getPage(0).setCropBox(20, 30, 150, 460);
  });
  const [[first]] = await textItemsOf((await converted(file, auto)).pdf);
  expect(first).toMatchObject(about({ x: 42, y: 52 }, 1.5));
});

test.each([
  ['light on dark', (image) => image.negate()],
  [
    'in a shadow',
    (image) =>
      image.composite([
        {
          input: Buffer.from(
            '<svg width="1400" height="556"><linearGradient id="g"><stop stop-opacity="0"/><stop offset="1" stop-opacity=".8"/></linearGradient><rect width="1400" height="556" fill="url(#g)"/></svg>',
          ),
        },
      ]),
  ],
  ['as small as on a screen', (image) => image.resize(672)],
])('text that is %s is read', async (_, change) => {
  expect((await converted((await scanned(await slip(LINES), change))[0], auto)).text).toBe(`${PROSE}\n`);
});

test('auto reads only the pages that have no text, and always reads all', async () => {
  const typed = await PDFDocument.load(await slip(['Typed, not scanned']));
  const file = await pdfOfScans([scan], async (document) =>
    document.addPage((await document.copyPages(typed, [0]))[0]),
  );
  for (const [ocr, isSecondRead] of [
    ['auto', false],
    ['always', true],
  ]) {
    const { pages, text, pdf: searchable } = await converted(file, { ...auto, ocr });
    expect([text, pages.map((page) => 'ocrConfidence' in page)]).toEqual([
      `${PROSE}\n\nTyped, not scanned\n`,
      [true, isSecondRead],
    ]);
    expect((await lettersOf(searchable))[1]).toBe('Typed,notscanned');
  }
});

test('a scan that has only a stamp as text is read, and the stamp stays exact', async () => {
  const file = await pdfOfScans([scan], (document) =>
    document.getPage(0).drawText('IlO0-000123', { x: 380, y: 15, size: 10 }),
  );
  const { text, pdf: searchable } = await converted(file, auto);
  expect(text).toBe(`${PROSE}\n\nIlO0-000123\n`);
  expect((await lettersOf(searchable))[0].match(/000123/g)).toHaveLength(1);
});

test('each selected page of a TIFF is read', async () => {
  const images = { format: 'tiff', multiPage: true, color: 'black-and-white', dpi: 200 };
  const [tiff] = (await converted(slip(['The first page.'], ['The second page.']), { outputs: ['images'], images }))
    .images;
  const all = await converted(tiff, auto);
  expect(all.pages.map(({ start, end }) => all.text.slice(start, end).trim())).toEqual([
    'The first page.',
    'The second page.',
  ]);
  const second = await converted(tiff, { ...auto, pages: '2' });
  expect([second.text, second.codes, await lettersOf(second.pdf)]).toEqual([
    'The second page.\n',
    ['pages-left-out'],
    ['Thesecondpage.'],
  ]);
});

test('another language is read once it is named', async () => {
  const sentence = 'Die Äpfel und Früchte müssen größer werden.';
  const [png] = await scanned(await slip([sentence]));
  expect((await converted(png, auto)).text).not.toBe(`${sentence}\n`);
  const { text, pdf: searchable } = await converted(png, { ...auto, ocrLanguages: ['deu', 'eng'] });
  expect([text, await lettersOf(searchable)]).toEqual([`${sentence}\n`, [sentence.replaceAll(' ', '')]]);
});

test('a picture without words has no text, and a page that cannot be read is warned of', async () => {
  expect(await converted(twoColours(400, 300).png().toBuffer(), auto)).toMatchObject({ status: 'ok', text: '' });
  const mirrored = await sharp(scan).flop().toBuffer();
  expect(await converted(mirrored, auto)).toMatchObject({
    status: 'partial',
    warnings: [{ code: 'ocr-doubtful', pages: [1] }],
  });
});

test('when time runs short, the pages that are left are named', async () => {
  const now = performance.now.bind(performance);
  let skipped = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + skipped);
  const onProgress = ({ sections }) => {
    skipped = sections > 0 ? 600_000 : 0;
  };
  const file = await pdfOfScans(
    await scanned(
      await pdf(Array(12).fill(['Harvest']), (document) => {
        for (const page of document.getPages()) page.setMediaBox(50, 700, 100, 50);
      }),
    ),
  );
  const { status, warnings, text } = await convert(file, { ocr: 'auto', outputs: ['text'], onProgress }).finally(() =>
    clock.mockRestore(),
  );
  expect([status, text.startsWith('Harvest')]).toEqual(['partial', true]);
  expect(warnings.find(({ code }) => code === 'skipped-content')).toMatchObject({
    pages: [11, 12],
    message: expect.stringContaining('limits.seconds'),
  });
});

test('hidden words that have no space between them are one word to a viewer', async () => {
  const word = (text, from, to, afterSpace) => ({
    letters: [...text],
    from: [from, 50],
    to: [to, 50],
    size: 10,
    afterSpace,
  });
  const layer = textLayerPdf({ width: 200, height: 100 }, [
    word('今年', 10, 28, true),
    word('秋天', 32, 50, false),
    word('𠮷', 60, 70, true),
  ]);
  expect((await textItemsOf(layer))[0].map(({ text }) => text).join('')).toBe('今年秋天 𠮷');
});
