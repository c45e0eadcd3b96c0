import { expect, test } from 'vitest';
import { bytes, u8, u32, zeros } from '../../../fixtures/binary.js';
import { converted } from '../../../fixtures/converted.js';
import { savedFile } from '../../../fixtures/folders.js';
import { pixelsOf } from '../../../fixtures/images.js';

test.each(['bmp.gz', 'heic', 'jp2', 'jxl', 'psd.gz', 'ico.gz', 'tga.gz', 'pcx.gz'])(
  'flag.%s has its size and a thumbnail, and pages show it as PNG',
  async (extension) => {
    const result = await converted(savedFile(`images/flag.${extension}`));
    expect(result).toMatchObject({
      format: { id: extension.replace('.gz', '') },
      status: 'ok',
      metadata: { width: 60, height: 40 },
      markdown: '![](pictures/1.png)\n',
    });
    const { colourAt } = await pixelsOf(result.thumbnail);
    expect([colourAt(5, 5), colourAt(55, 5)]).toEqual(['f00', '00f']);
  },
);

test.each(['jpg', 'tif', 'psd.gz'])('tagged.%s has its EXIF, IPTC and XMP', async (extension) => {
  expect((await converted(savedFile(`images/tagged.${extension}`))).metadata).toMatchObject({
    title: 'Äpfel',
    author: 'Docmill',
    keywords: ['fruit', 'crème'],
    created: '2024-09-30T08:15:00',
    location: { latitude: 48.8577, longitude: -2.295, altitude: 35 },
    custom: { 'exif:Make': 'Orchard Optics', 'iptc:City': 'Zürich', 'xmp:Rating': '4' },
  });
});

test('each page of a TIFF is a section of its own size', async () => {
  expect(await converted(savedFile('images/pages.tif'))).toMatchObject({
    metadata: { pageCount: 2 },
    pages: [
      { w: '60px', h: '40px' },
      { w: '20px', h: '30px' },
    ],
    markdown: '![](pictures/1.png)\n\n![](pictures/2.png)\n',
  });
});

test.each([
  ['bpg', bytes('BPG\xfb', u8(0x20, 0, 0x82, 0x2c, 75, 0)), 300, 75],
  ['icns', bytes('icns', u8(0, 0, 0, 24), 'is32', u8(0, 0, 0, 8), 'ic08', u8(0, 0, 0, 8)), 256, 256],
  [
    'jbig2',
    bytes('\x97JB2\r\n\x1a\n', u8(3), zeros(4), u8(48, 0, 1, 0, 0, 0, 19, 0, 0, 1, 44, 0, 0, 0, 75), zeros(11)),
    300,
    75,
  ],
])('%s has its size from its header', async (id, file, width, height) => {
  expect(await converted(file)).toMatchObject({ format: { id }, status: 'ok', metadata: { width, height } });
});

test('a picture with too many pixels is refused before it is decoded, and a damaged one says so', async () => {
  const bitmap = savedFile('images/flag.bmp.gz');
  expect((await converted(bitmap, { limits: { pixels: 100 } })).error.code).toBe('limit-exceeded');
  expect((await converted(bitmap.subarray(0, 30))).error).toMatchObject({
    code: 'damaged',
    message: expect.not.stringContaining('@'),
  });
});

test('a small picture with a vast layer is refused the memory for it', async () => {
  const be32 = (...values) => bytes(...values.map((value) => u32(value).reverse()));
  const sized = (...parts) => bytes(be32(bytes(...parts).length), ...parts);
  const header = bytes('8BPS', u8(0, 1), zeros(6), u8(0, 1), be32(2, 2), u8(0, 8, 0, 1), be32(0));
  const withoutMergedPicture = sized('8BIM', u8(4, 0x21, 0, 0), sized(be32(1), zeros(2)));
  const layer = bytes(be32(0, 0, 30_000, 30_000), u8(0, 1, 0, 0), be32(6), '8BIMnorm', u8(255, 0, 0, 0));
  const layers = sized(sized(u8(0, 1), layer, sized(be32(0, 0), zeros(4)), zeros(6)));
  expect((await converted(bytes(header, withoutMergedPicture, layers, zeros(6)))).warnings).toContainEqual(
    expect.objectContaining({ code: 'damaged-part', message: expect.stringContaining('ResourcesExhausted') }),
  );
});

test('a DCX fax has every page', async () => {
  const page = savedFile('images/flag.pcx.gz');
  const result = await converted(bytes(u32(987_654_321, 16, 16 + page.length, 0), page, page));
  expect(result).toMatchObject({ format: { id: 'dcx' }, status: 'ok', metadata: { pageCount: 2 } });
  expect(result.markdown.match(/!\[/g)).toHaveLength(2);
});
