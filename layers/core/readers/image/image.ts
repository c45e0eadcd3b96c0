// The common formats, which sharp reads.
import sharp from 'sharp';
import { readAll, type Source } from '../../bytes/source.js';
import type { FormatId } from '../../identify/table.js';
import type { Document, Pixels } from '../../model/document.js';
import { asDamage } from '../../model/errors.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { pictureDocument } from './picture-document.js';
import { imageTags } from './tags.js';

// Each picture is decoded once, and a cache would only keep files open.
sharp.cache(false);

export async function read(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  const bytes = await readAll(source);
  const warnings = new Warnings();
  const headerOf = (page: number) =>
    sharp(bytes, { limitInputPixels: false, failOn: 'none', page })
      .metadata()
      .catch((error: unknown) => {
        throw asDamage(error, 'image');
      });
  const isTiff = format === 'tiff';
  const header = await headerOf(0);
  const pages = [header.autoOrient];
  // The further frames of other formats are an animation.
  for (let page = 1; isTiff && page < (header.pages ?? 1); page++) {
    const next = await warnings.sparing(`Page ${page + 1} and those after it`, () => headerOf(page));
    if (!next) break;
    pages.push(next.autoOrient);
  }
  const tags = await imageTags(isTiff ? { ...header, exif: bytes } : header, warnings);
  const original = isTiff ? undefined : bytes;
  return pictureDocument(
    { tags, pages, original, draw: (page, maxPixels) => draw(bytes, page, maxPixels, warnings) },
    settings,
    warnings,
  );
}

async function draw(bytes: Buffer, page: number, maxPixels: number, warnings: Warnings): Promise<Pixels> {
  const decode = (failOn: 'error' | 'none') =>
    sharp(bytes, { limitInputPixels: false, failOn, page, autoOrient: true })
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
