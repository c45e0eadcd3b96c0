import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { MagickFormat, MagickReadSettings } from '@imagemagick/magick-wasm';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { withMagickImage } from '../../../../layers/core/render/magick.ts';
import { converted } from '../../../fixtures/converted.js';
import { drawn, lettersOf } from '../../../fixtures/drawn.js';
import { folderWith, savedFile } from '../../../fixtures/folders.js';
import { about, isRed, pixelsOf, twoColours } from '../../../fixtures/images.js';
import { watchingServer } from '../../../fixtures/watching-server.js';
import { writtenFiles } from '../../../fixtures/written.js';

const ownSize = { images: { dpi: undefined } };
const svg = (content, size = 'width="200" height="100"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${content}</svg>`;

/** The page of the file's pdf output. */
const throughPdf = async (file, images) =>
  (await drawn((await converted(file, { outputs: ['pdf'] })).pdf, { images })).shown;

test.each(['jpeg', 'png', 'tiff', 'webp'])(
  'a %s is upright by its orientation, as an image and as a PDF',
  async (format) => {
    const file = await twoColours(80, 40).withMetadata({ orientation: 6 }).toFormat(format).toBuffer();
    for (const [page] of [
      (await drawn(file, ownSize)).shown,
      await throughPdf(file, { dpi: undefined, maxHeight: 80 }),
    ])
      expect([page.width, page.height, page.colourAt(20, 10), page.colourAt(20, 70)]).toEqual([40, 80, 'f00', '00f']);
  },
);

test.each(['bmp.gz', 'heic', 'jp2', 'psd.gz'])(
  'a %s has the same picture as an image and as a PDF',
  async (extension) => {
    const file = savedFile(`images/flag.${extension}`);
    const [image] = (await drawn(file, ownSize)).shown;
    const [page] = await throughPdf(file, { dpi: undefined, maxWidth: image.width });
    const corners = ({ width, height, colourAt }) => [width, height, colourAt(2, 2), colourAt(width - 3, height - 3)];
    expect(corners(page)).toEqual(corners(image));
    expect(corners(image).slice(2)).toEqual(['f00', '00f']);
  },
);

test('a plain JPEG goes into the PDF as it is, and a bilevel scan with one bit a pixel', async () => {
  const jpeg = await twoColours().jpeg().toBuffer();
  expect((await converted(jpeg, { outputs: ['pdf'] })).pdf.includes(jpeg)).toBe(true);
  const scan = await twoColours(42, 20).extractChannel(0).png().toBuffer();
  expect((await converted(scan, { outputs: ['pdf'] })).pdf.includes('/DeviceGray/BitsPerComponent 1')).toBe(true);
  const [page] = await throughPdf(scan, { dpi: 96 });
  expect(page.ink()).toEqual({ left: 21, top: 0, right: 42, bottom: 20 });
});

test('colours are brought into sRGB by their profile, in either library', async () => {
  const green = sharp({ create: { width: 8, height: 8, channels: 3, background: { r: 40, g: 200, b: 90 } } });
  const png = await green.withIccProfile('p3').png().toBuffer();
  expect((await sharp(png, { ignoreIcc: true }).raw().toBuffer())[0]).toBeGreaterThan(80);
  const psd = await withMagickImage(10 ** 6, (image) => {
    image.read(png, new MagickReadSettings({ format: MagickFormat.Png }));
    return image.write(MagickFormat.Psd, (bytes) => Buffer.from(bytes));
  });
  for (const file of [png, psd])
    expect((await drawn(file, ownSize)).shown[0].at(4, 4)).toEqual(about([40, 200, 90], 4));
});

test('what is transparent is white, in a JPEG and in a PDF', async () => {
  const clear = await sharp({ create: { width: 8, height: 8, channels: 4, background: '#00000000' } })
    .png()
    .toBuffer();
  for (const [page] of [(await drawn(clear, { images: { format: 'jpeg' } })).shown, await throughPdf(clear)])
    expect(page.at(2, 2)).toEqual([255, 255, 255]);
});

test('a picture keeps its pixels, unless fewer are asked for', async () => {
  const file = await twoColours(600, 300).withMetadata({ density: 300 }).png().toBuffer();
  const widthAt = async (images) => (await drawn(file, { images: { dpi: undefined, ...images } })).shown[0].width;
  expect([
    await widthAt({}),
    await widthAt({ dpi: 100 }),
    await widthAt({ dpi: 600 }),
    await widthAt({ maxWidth: 900 }),
  ]).toEqual([600, 200, 600, 600]);
  expect(await throughPdf(file)).toMatchObject([{ width: 144, height: 72 }]);
});

test("a fax's tall pixels are made square", async () => {
  const fax = await twoColours(408, 98)
    .tiff({ xres: 204 / 25.4, yres: 98 / 25.4, compression: 'lzw' })
    .toBuffer();
  expect((await drawn(fax, ownSize)).shown).toMatchObject([{ width: 408, height: 204 }]);
});

test('each page of a TIFF is an image and a page of the PDF', async () => {
  const { shown, pages, pdf } = await drawn(savedFile('images/pages.tif'), { ...ownSize, outputs: ['images', 'pdf'] });
  expect(shown.map(({ width, height }) => [`${width}px`, `${height}px`])).toEqual(pages.map(({ w, h }) => [w, h]));
  expect([shown.length > 1, (await lettersOf(pdf)).length]).toEqual([true, shown.length]);
  expect((await drawn(savedFile('images/pages.tif'), { ...ownSize, pages: '2' })).shown).toMatchObject([
    { width: shown[1].width },
  ]);
});

test('an SVG is drawn on white at any resolution, and its text stays text', async () => {
  const file = svg(
    '<rect x="10" y="10" width="30" height="30" fill="red"/><text x="100" y="80" style="font-family:\'No Such\', serif; font-size:20px">Hi 日本</text>',
  );
  const { shown, pdf, rendering } = await drawn(file, { images: { dpi: 192 }, outputs: ['images', 'pdf'] });
  expect([shown[0].width, shown[0].height, shown[0].at(0, 0), rendering]).toEqual([
    400,
    200,
    [255, 255, 255],
    { renderer: 'original' },
  ]);
  expect(shown[0].boundsOf(isRed)).toEqual({ left: 20, top: 20, right: 80, bottom: 80 });
  expect(shown[0].ink({ left: 100 })).toMatchObject(about({ left: 201, right: 327, bottom: 163 }, 5));
  expect(await lettersOf(pdf)).toEqual(['Hi日本']);
});

test.each([
  ['only a view box', Buffer.from(svg('<rect width="20" height="20" fill="red"/>', 'viewBox="0 0 40 20"'))],
  ['no namespace', Buffer.from('<svg width="40" height="20"><rect width="20" height="20" fill="red"/></svg>')],
  [
    'UTF-16',
    Buffer.from(`\ufeff${svg('<rect width="20" height="20" fill="red"/>', 'width="40" height="20"')}`, 'utf16le'),
  ],
])('an SVG with %s is drawn', async (_, file) => {
  const [page] = (await drawn(file, { name: 'a.svg', images: { dpi: 96 } })).shown;
  expect([page.width, page.boundsOf(isRed)]).toEqual([40, { left: 0, top: 0, right: 20, bottom: 20 }]);
});

test("an SVG's filters are drawn, unless they are many or only a thumbnail is made", async () => {
  const blurred = (count) =>
    svg(
      `<filter id="f" x="-1" width="3"><feGaussianBlur stdDeviation="5"/></filter>${'<rect x="40" width="40" height="100" filter="url(#f)" style="filter: url(#f)"/>'.repeat(count)}`,
    );
  const [few, many] = [
    await drawn(blurred(1), { images: { dpi: 96 } }),
    await drawn(blurred(30), { images: { dpi: 96 } }),
  ];
  expect([few.shown[0].at(38, 50)[0] < 200, few.codes]).toEqual([true, []]);
  expect([many.shown[0].at(38, 50)[0], many.codes]).toEqual([255, ['approximate-pages']]);
  expect((await pixelsOf((await converted(blurred(1))).thumbnail)).at(49, 64)[0]).toBe(255);
});

test('an SVG that is cut short still shows its text', async () => {
  const { shown, codes, rendering } = await drawn(svg('<text y="20">Kept</text><g><rect').slice(0, -6));
  expect([rendering.renderer, codes.includes('approximate-pages'), shown[0].hasInk(0, 100)]).toEqual([
    'typesetter',
    true,
    true,
  ]);
});

test.each(['emf', 'wmf'])('an %s is drawn with its text', async (extension) => {
  const { shown, pdf, text, metadata } = await drawn(savedFile(`drawings/sign.${extension}`), {
    outputs: ['text', 'images', 'pdf'],
  });
  expect(shown[0].width / shown[0].height).toBeCloseTo(metadata.width / metadata.height, 1);
  expect(shown[0].ink()).toBeDefined();
  expect(await lettersOf(pdf)).toEqual([text.replace(/\s/g, '')]);
});

test('what a drawing or a page links to is neither fetched nor read', async () => {
  const server = await watchingServer();
  const path = join(folderWith({ 'red.png': await twoColours().png().toBuffer() }), 'red.png');
  const links = [path, pathToFileURL(path).href, `${server.url}/red.png`, '../../../../../demo/samples/harvest.png'];
  const inDrawing = links.flatMap((link) => [
    `<image href="${link}" width="50" height="50"/>`,
    `<image xmlns:l="http://www.w3.org/1999/xlink" l:href='${link}' width="50" height="50"/>`,
  ]);
  const drawing = await drawn(
    svg(`<style>@import url(${server.url}/a.css);</style>${inDrawing.join('')}<circle cx="150" cy="50" r="9"/>`),
  );
  expect([drawing.rendering.renderer, drawing.shown[0].ink()]).toMatchObject(['original', about({ left: 106 })]);
  const page = await drawn(
    `<!DOCTYPE html><p>Text</p>${links.map((link) => `<img src="${link}" width="50" height="50">`).join('')}`,
  );
  expect(page.shown[0].boundsOf(isRed)).toBeUndefined();
  expect(server.requests).toEqual([]);
});

const withPicture = async (bytes, options) => {
  const picture = { width: 200, height: 100, load: async () => bytes };
  const result = await writtenFiles([{ type: 'body', blocks: [{ type: 'image', picture }] }], {
    outputs: ['images'],
    images: { dpi: 72 },
    ...options,
  });
  return { ...result, page: await pixelsOf(result.bytes['images/1.png']) };
};

test.each([
  ['PNG', () => twoColours().png().toBuffer()],
  ['BMP', () => savedFile('images/flag.bmp.gz')],
  ['SVG', () => Buffer.from(svg('<rect width="100" height="100" fill="red"/>'))],
  ['gzipped SVG', () => gzipSync(svg('<rect width="100" height="100" fill="red"/>'))],
])('a %s in a document is drawn at its given size', async (_, make) => {
  const { page, warnings } = await withPicture(await make());
  expect([page.boundsOf(isRed), warnings]).toMatchObject([
    about({ left: 52, top: 52, right: 152, bottom: 152 }, 4),
    [],
  ]);
});

test.each([
  ['of no known format', async () => Buffer.from([1, 2, 3, 4]), /format that Docmill cannot draw/],
  ['with too many pixels', () => twoColours(200, 2000).png().toBuffer(), /limits\.pixels/],
  ['that the typesetter refuses', async () => Buffer.from(svg('<g><rect></g>')), /no drawings.*failed to parse SVG/],
])('a picture %s is a frame, and is warned of', async (_, make, message) => {
  const { page, warnings } = await withPicture(await make(), { limits: { pixels: 399_000 }, images: { dpi: 36 } });
  expect(warnings).toMatchObject([{ code: 'approximate-pages', message: expect.stringMatching(message) }]);
  expect(page.boundsOf((red) => red < 250)).toMatchObject(about({ left: 26, right: 126, bottom: 76 }));
});
