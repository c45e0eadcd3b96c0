import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { degrees, PDFDocument, PDFName, PDFString, rgb } from 'pdf-lib';
import sharp from 'sharp';
import { expect, test, vi } from 'vitest';
import { convert } from '../../../../layers/core/index.ts';
import { converted } from '../../../fixtures/converted.js';
import { drawn, lettersOf } from '../../../fixtures/drawn.js';
import { folderWith, savedFile } from '../../../fixtures/folders.js';
import { about, isRed, pixelsOf, twoColours } from '../../../fixtures/images.js';
import { pdf } from '../../../fixtures/pdf.js';

/** Page n has a red square, n inches from the top. */
const marked = (count) =>
  pdf(
    Array.from({ length: count }, (_, index) => [`Page ${index + 1}`]),
    (document) => {
      for (const [index, page] of document.getPages().entries())
        page.drawRectangle({ x: 216, y: 648 - 72 * index, width: 72, height: 72, color: rgb(1, 0, 0) });
    },
  );
const encoded = async (images, file = marked(1)) => (await converted(file, { outputs: ['images'], images })).images;

test('each page is a PNG of 150 dpi, with its ink in its place', async () => {
  const { images, rendering, files } = await converted(marked(2), { outputs: ['images'] });
  expect(rendering).toEqual({ renderer: 'original' });
  expect(files.map(({ name, mediaType }) => `${name} ${mediaType}`)).toEqual([
    'images/1.png image/png',
    'images/2.png image/png',
  ]);
  expect(await sharp(images[0]).metadata()).toMatchObject({ width: 1275, height: 1650, density: 150, channels: 3 });
  const second = await pixelsOf(images[1]);
  expect(second.boundsOf(isRed)).toEqual(about({ left: 450, top: 300, right: 600, bottom: 450 }, 1));
  expect(second.ink({ right: 400 })).toMatchObject(about({ left: 152, top: 132, bottom: 155 }));
});

test.each(['png', 'jpeg', 'tiff', 'gif', 'bmp', 'jp2', 'webp'])(
  '%s comes in colour, grey, and black and white',
  async (format) => {
    const readBack = async (color) => {
      const result = await drawn((await encoded({ format, color, dpi: 72 }))[0], { images: { dpi: 2400 } });
      expect(result.format.id).toBe(format);
      expect(result.shown[0]).toMatchObject({ width: 612, height: 792 });
      expect(result.shown[0].at(400, 400)).toEqual(about([255, 255, 255]));
      return result.shown[0].at(250, 100);
    };
    expect(await readBack('color')).toEqual(about([255, 0, 0], 8));
    expect(await readBack('gray')).toEqual(about([76, 76, 76]));
    expect(await readBack('black-and-white')).toEqual(about([0, 0, 0]));
  },
);

test('a file says its resolution, and has no more bits than its colours need', async () => {
  for (const format of ['jpeg', 'tiff'])
    expect(await sharp((await encoded({ format, dpi: 50, color: 'gray' }))[0]).metadata()).toMatchObject({
      density: 50,
      channels: 1,
    });
  const [[png], [bmp]] = [
    await encoded({ color: 'black-and-white' }),
    await encoded({ format: 'bmp', color: 'black-and-white', dpi: 100 }),
  ];
  expect([png[24], bmp.readUInt16LE(28), bmp.readUInt32LE(38)]).toEqual([1, 1, 3937]);
});

test.each(['jpeg', 'jp2', 'webp'])('a lower quality makes a smaller %s', async (format) => {
  const sizeAt = async (quality) =>
    (await encoded({ format, quality, dpi: 72 }, pdf([Array(30).fill('Apples and pears')])))[0].length;
  expect(await sizeAt(20)).toBeLessThan(0.8 * (await sizeAt(90)));
});

test('one TIFF holds all the pages, in Group 4', async () => {
  const files = await encoded({ format: 'tiff', multiPage: true, color: 'black-and-white', dpi: 144 }, marked(3));
  expect(files).toHaveLength(1);
  const [tiff] = files;
  const directories = [];
  for (let at = tiff.readUInt32LE(4); at; at = tiff.readUInt32LE(at + 2 + 12 * tiff.readUInt16LE(at))) {
    const entries = Array.from({ length: tiff.readUInt16LE(at) }, (_, index) => at + 2 + 12 * index);
    directories.push(
      Object.fromEntries(entries.map((entry) => [tiff.readUInt16LE(entry), tiff.readUInt16LE(entry + 8)])),
    );
  }
  const [bits, compression, whiteIsZero] = [258, 259, 262];
  expect(directories).toMatchObject(Array(3).fill({ [bits]: 1, [compression]: 4, [whiteIsZero]: 0 }));
  for (const page of [0, 1, 2]) {
    expect((await sharp(tiff, { page }).metadata()).density).toBe(144);
    const { ink } = await pixelsOf(await sharp(tiff, { page }).png().toBuffer());
    expect(ink({ left: 400 })).toEqual({ left: 432, right: 576, top: 144 * (page + 1), bottom: 144 * (page + 2) });
  }
});

test('dithering keeps a tint that black and white would lose', async () => {
  const tint = await sharp({ create: { width: 40, height: 40, channels: 3, background: '#c0c0c0' } })
    .png()
    .toBuffer();
  const meanWith = async (dither) =>
    (await sharp((await encoded({ color: 'black-and-white', dither }, tint))[0]).stats()).channels[0].mean;
  expect([await meanWith(false), await meanWith(true)]).toEqual(about([255, 192], 4));
});

test.each([
  [{ maxWidth: 306 }, 306, 396],
  [{ maxWidth: 3000, maxHeight: 1980 }, 1530, 1980],
  [{ dpi: 36, maxWidth: 1000 }, 306, 396],
  [{ dpi: 300, maxHeight: 99 }, 77, 99],
])('with %j a page is %i × %i', async (images, width, height) => {
  expect(await sharp((await encoded(images))[0]).metadata()).toMatchObject({ width, height });
});

test('a page that is turned and cropped is drawn as it is shown', async () => {
  const document = await PDFDocument.load(await marked(1));
  document.getPage(0).setRotation(degrees(90));
  document.getPage(0).setCropBox(200, 500, 300, 250);
  const [page] = (await drawn(document.save())).shown;
  expect([page.width, page.height, page.boundsOf(isRed)]).toEqual([
    250,
    300,
    { left: 148, top: 16, right: 220, bottom: 88 },
  ]);
});

test('a vast page is drawn smaller, and says so', async () => {
  const file = pdf([['Vast']], (document) => document.getPage(0).setSize(14_400, 7200));
  const { shown, warnings, status } = await drawn(file, { limits: { pixels: 80_000 } });
  expect([status, shown[0].width, shown[0].height]).toEqual(['ok', 400, 200]);
  expect(warnings).toMatchObject([{ code: 'page-scaled', pages: [1] }]);
});

test('the option pages selects for every output, and the other pages are not in the PDF', async () => {
  const result = await drawn(marked(4), { pages: '2,4', outputs: ['images', 'pdf', 'thumbnail'] });
  expect(result.shown.map(({ boundsOf }) => boundsOf(isRed).top)).toEqual([144, 288]);
  expect(result.files.filter(({ output }) => output === 'images').map(({ name }) => name)).toEqual([
    'images/2.png',
    'images/4.png',
  ]);
  expect((await pixelsOf(result.thumbnail)).boundsOf(isRed)).toMatchObject(about({ top: 47 }));
  expect(await lettersOf(result.pdf)).toEqual(['Page2', 'Page4']);
  const objects = (await PDFDocument.load(result.pdf)).context.enumerateIndirectObjects();
  expect(objects.filter(([, object]) => object.get?.(PDFName.of('Type')) === PDFName.of('Page'))).toHaveLength(2);
  expect(result.codes).toEqual(['pages-left-out']);
});

test('a whole PDF is its own pdf, and a locked one comes out open', async () => {
  const file = await marked(2);
  expect((await converted(file, { outputs: ['pdf'] })).pdf).toEqual(file);
  const locked = await converted(savedFile('locked.pdf'), {
    outputs: ['text', 'pdf'],
    passwords: ['open sésame'],
  });
  expect((await converted(locked.pdf)).text).toBe(locked.text);
  expect(locked.text).toMatch(/\w{4}/);
});

test('a PDF that is made again later has the same bytes', async () => {
  const file = await marked(3);
  const make = async (content, options) => (await converted(content, { outputs: ['pdf'], ...options })).pdf;
  const both = async () => [await make(file, { pages: '2' }), await make('Some text')];
  const first = await both();
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 86_400_000);
  const second = await both().finally(() => later.mockRestore());
  expect(second).toEqual(first);
});

test('the thumbnail passes over blank pages, has the size asked for, and outlives a selection of nothing', async () => {
  const file = await pdf([[], ['Ink']]);
  const thumbnail = await pixelsOf((await converted(file, { thumbnail: { size: 792 } })).thumbnail);
  expect(thumbnail.ink()).toMatchObject(about({ left: 73, bottom: 72 }));
  expect((await pixelsOf((await converted('Short', { pages: '9' })).thumbnail)).ink()).toBeDefined();
});

test('Japanese whose font is not embedded is drawn all the same', async () => {
  const file = await pdf([[]], (document) => {
    const CIDSystemInfo = document.context.obj({ Supplement: 2 });
    CIDSystemInfo.set(PDFName.of('Registry'), PDFString.of('Adobe'));
    CIDSystemInfo.set(PDFName.of('Ordering'), PDFString.of('Japan1'));
    const FontDescriptor = { Type: 'FontDescriptor', FontName: 'MS-Gothic', Flags: 4 };
    const inner = { Type: 'Font', Subtype: 'CIDFontType2', BaseFont: 'MS-Gothic', CIDSystemInfo, FontDescriptor };
    const font = {
      Type: 'Font',
      Subtype: 'Type0',
      BaseFont: 'MS-Gothic',
      Encoding: 'UniJIS-UCS2-H',
      DescendantFonts: [inner],
    };
    const { node } = document.getPage(0);
    node.setFontDictionary(PDFName.of('J'), document.context.register(document.context.obj(font)));
    node.addContentStream(document.context.register(document.context.stream('BT /J 100 Tf 100 500 Td <4e00> Tj ET')));
  });
  const { text, shown } = await drawn(file);
  const { left, right, top, bottom } = shown[0].ink();
  expect(text).toBe('一\n');
  expect({ width: right - left, height: bottom - top }).toMatchObject(about({ width: 90, height: 8 }, 5));
});

test('when time runs short, the pages so far are kept and the rest are named', async () => {
  const now = performance.now.bind(performance);
  let skipped = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + skipped);
  const onOutput = () => {
    skipped = 800_000;
  };
  const options = { outputs: ['text', 'images'], images: { dpi: 20 }, folder: folderWith(), onOutput };
  const { status, warnings, files } = await convert(await marked(5), options).finally(() => clock.mockRestore());
  expect([status, files.map(({ name }) => name).sort()]).toEqual([
    'partial',
    ['images/1.png', 'images/2.png', 'text.txt'],
  ]);
  expect(warnings[0].message).toContain('no time left to draw page 3 and those after it');
});

test('a recording has no pages, and says so only if they are asked for', async () => {
  const tone = savedFile('media/tone.mp3');
  expect(await drawn(tone)).toMatchObject({ status: 'ok', shown: [], codes: ['no-pages'] });
  const { thumbnail, rendering, codes } = await converted(tone);
  expect([thumbnail, rendering, codes]).toEqual([undefined, undefined, []]);
});

test('a large file is read from disk as it is needed, and a long one is opened anew, with the same result', async () => {
  const file = await pdf(
    Array.from({ length: 260 }, (_, index) => [`Row ${index} of the orchard.`]),
    async (document) => {
      document.setTitle('Long');
      await document.attach(createHash('shake256', { outputLength: 3_000_000 }).digest(), 'noise.bin');
      document.getPage(259).drawImage(await document.embedPng(await twoColours().png().toBuffer()));
    },
  );
  const options = { outputs: ['markdown', 'images'], images: { dpi: 18 } };
  const fromDisk = await convert(join(folderWith({ 'long.pdf': file }), 'long.pdf'), options);
  const inMemory = await convert(file, options);
  expect([fromDisk.status, fromDisk.metadata.title, fromDisk.files]).toEqual(['ok', 'Long', inMemory.files]);
  expect(Buffer.compare(fromDisk.members[0].bytes, inMemory.members[0].bytes)).toBe(0);
  expect([fromDisk.markdown.includes('Row 259 of'), fromDisk.resources.length]).toEqual([true, 1]);
  expect((await pixelsOf(fromDisk.images[259])).boundsOf(isRed)).toMatchObject(about({ left: 0, bottom: 198 }, 1));
});
