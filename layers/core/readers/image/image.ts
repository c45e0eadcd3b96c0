import sharp from 'sharp';
import { readAll, type Source } from '../../bytes/source.js';
import type { Document, Pixels } from '../../model/document.js';
import { asDamage, limitExceeded } from '../../model/errors.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import { Warnings } from '../../model/warnings.js';
import { imageTags } from './tags.js';

// Each picture is decoded once, and a cache would only keep files open.
sharp.cache(false);

export async function read(source: Source, settings: Settings): Promise<Document> {
  const bytes = await readAll(source);
  const header = await sharp(bytes, { limitInputPixels: false, failOn: 'none' })
    .metadata()
    .catch((error: unknown) => {
      throw asDamage(error, 'image');
    });
  const { width, height } = header.autoOrient;
  if (width * height > settings.limits.pixels) {
    throw limitExceeded(
      `The image is ${width} × ${height}, which is more than ${settings.limits.pixels} pixels.`,
      'pixels',
    );
  }
  const warnings = new Warnings();
  const metadata = withoutBlanks({ ...(await imageTags(header, warnings)), width, height });
  const picture = withoutBlanks({
    description: metadata.description ?? metadata.title,
    width: width * POINTS_IN_A_PIXEL,
    height: height * POINTS_IN_A_PIXEL,
    load: async () => bytes,
  });
  return {
    metadata,
    warnings,
    sections: [{ type: 'image', size: { width, height, unit: 'px' }, blocks: [{ type: 'image', picture }] }],
    drawPage: (_index, maxPixels) => draw(bytes, maxPixels, warnings),
  };
}

async function draw(bytes: Buffer, maxPixels: number, warnings: Warnings): Promise<Pixels> {
  const decode = (failOn: 'error' | 'none') =>
    sharp(bytes, { limitInputPixels: false, failOn, autoOrient: true })
      .resize(maxPixels, maxPixels, { fit: 'inside', withoutEnlargement: true })
      .flatten({ background: 'white' })
      .toColourspace('srgb')
      .raw({ depth: 'uchar' })
      .toBuffer({ resolveWithObject: true });
  const { data, info } = await decode('error')
    .catch(async () => {
      const salvaged = await decode('none');
      warnings.add('damaged-part', 'The image is damaged or cut short, so only part of it is drawn.');
      return salvaged;
    })
    .catch((error: unknown) => {
      throw asDamage(error, 'image');
    });
  return { data, width: info.width, height: info.height, channels: 3 };
}
