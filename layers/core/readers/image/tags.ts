import exifr from 'exifr';
import type { Metadata as ImageHeader } from 'sharp';
import { readXmp } from '../../bytes/xmp.js';
import { isoDate, type Metadata, splitKeywords, withoutBlanks } from '../../model/metadata.js';
import type { Warnings } from '../../model/warnings.js';

const EXIF_PREFIX = 'Exif\0\0';

/** What the picture says of itself: XMP first, since it alone is sure to be Unicode, then EXIF, then PNG's text. */
export async function imageTags(header: ImageHeader, warnings: Warnings): Promise<Metadata> {
  const unreadable = (kind: string) => () => {
    warnings.add('structure-simplified', `The image's ${kind} tags are damaged, and are left out of the metadata.`);
    return {};
  };
  const png = (keyword: string) => header.comments?.find((comment) => comment.keyword === keyword)?.text;
  return {
    ...withoutBlanks({
      title: png('Title'),
      author: png('Author'),
      description: png('Description') ?? png('Comment'),
      copyright: png('Copyright'),
      application: png('Software'),
    }),
    ...(header.exif && (await exifTags(header.exif).catch(unreadable('EXIF')))),
    ...(header.xmp && (await readXmp(header.xmp).catch(unreadable('XMP')))),
    custom: {},
  };
}

async function exifTags(exif: Buffer): Promise<Partial<Metadata>> {
  const tiff =
    exif.toString('latin1', 0, EXIF_PREFIX.length) === EXIF_PREFIX ? exif.subarray(EXIF_PREFIX.length) : exif;
  // Revived dates would be read in this machine's time zone.
  const tags: Record<string, unknown> = (await exifr.parse(tiff, { gps: false, reviveValues: false })) ?? {};
  const text = (name: string) => {
    const value = tags[name];
    // The tags that Windows Explorer writes are UTF-16.
    if (value instanceof Uint8Array)
      return Buffer.from(value).toString('utf16le').replaceAll('\0', '').trim() || undefined;
    return typeof value === 'string' ? value.trim() || undefined : undefined;
  };
  const date = (name: string, zone: string) => {
    const local = /^(\d{4}):(\d\d):(\d\d) (\d\d:\d\d:\d\d)/.exec(text(name) ?? '');
    return local ? isoDate(`${local.slice(1, 4).join('-')}T${local[4]}${text(zone) ?? ''}`) : undefined;
  };
  return withoutBlanks({
    title: text('XPTitle'),
    author: text('XPAuthor') ?? text('Artist'),
    subject: text('XPSubject'),
    description: text('ImageDescription') ?? text('XPComment'),
    keywords: splitKeywords(text('XPKeywords')),
    copyright: text('Copyright'),
    application: text('Software'),
    created: date('DateTimeOriginal', 'OffsetTimeOriginal'),
    modified: date('ModifyDate', 'OffsetTime'),
  });
}
