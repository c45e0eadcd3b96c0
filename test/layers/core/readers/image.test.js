import sharp from 'sharp';
import { expect, test } from 'vitest';
import { converted } from '../../../fixtures/converted.js';
import { sample } from '../../../fixtures/folders.js';
import { pixelsOf, twoColours } from '../../../fixtures/images.js';

test.each(['png', 'jpeg', 'gif', 'webp'])(
  'a %s gives its size, a thumbnail and a page that shows it',
  async (format) => {
    const result = await converted(twoColours(1024, 512).toFormat(format).toBuffer());
    expect(result).toMatchObject({
      status: 'ok',
      text: '',
      metadata: { width: 1024, height: 512 },
      pages: [{ type: 'image', w: '1024px', h: '512px' }],
    });
    expect(result.markdown).toBe(`![](${result.resources[0].url})\n`);
    const { width, height, colourAt } = await pixelsOf(result.thumbnail);
    expect([width, height, colourAt(10, 60), colourAt(246, 60)]).toEqual([256, 128, 'f00', '00f']);
  },
);

test('a photo is upright by its orientation, and is not enlarged', async () => {
  const { metadata, thumbnail } = await converted(twoColours().withMetadata({ orientation: 6 }).jpeg().toBuffer());
  const { width, height, colourAt } = await pixelsOf(thumbnail);
  expect([metadata.width, width, height, colourAt(10, 5), colourAt(10, 35)]).toEqual([20, 20, 40, 'f00', '00f']);
});

test('what is transparent is white, and grey and CMYK come out as colour', async () => {
  const clear = sharp({ create: { width: 8, height: 8, channels: 4, background: '#00000000' } })
    .toColourspace('b-w')
    .png();
  expect((await pixelsOf((await converted(clear.toBuffer())).thumbnail)).colourAt(4, 4)).toBe('fff');
  expect(
    (await pixelsOf((await converted(twoColours().toColourspace('cmyk').jpeg().toBuffer())).thumbnail)).colourAt(4, 4),
  ).toBe('f00');
});

test('EXIF and XMP become metadata, and a time without a zone stays as written', async () => {
  const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:d="http://purl.org/dc/elements/1.1/">
    <d:title><rdf:Alt><rdf:li>Äng</rdf:li></rdf:Alt></d:title></rdf:Description></rdf:RDF></x:xmpmeta>`;
  const photo = twoColours()
    .withExif({ IFD0: { Artist: 'Studio' }, IFD2: { DateTimeOriginal: '2024:03:01 09:30:00' } })
    .withXmp(xmp)
    .jpeg();
  expect((await converted(photo.toBuffer())).metadata).toMatchObject({
    title: 'Äng',
    author: 'Studio',
    created: '2024-03-01T09:30:00',
  });
});

test('an image that is cut short is partial, and one without a header has failed', async () => {
  expect(await converted(sample('harvest.png').subarray(0, -600))).toMatchObject({
    status: 'partial',
    codes: ['damaged-part'],
  });
  expect(await converted(sample('harvest.png').subarray(0, 20))).toMatchObject({
    status: 'failed',
    error: { code: 'damaged' },
  });
});

test('too many pixels are refused, with the option to raise', async () => {
  const { error } = await converted(sample('harvest.png'), { limits: { pixels: 1000 } });
  expect(error).toEqual({ code: 'limit-exceeded', message: expect.stringContaining('limits.pixels') });
});
