import exifr from 'exifr';
import { decode } from '../../bytes/encodings.js';
import { readXmp } from '../../bytes/xmp.js';
import { isoDate, type Metadata, splitKeywords, withoutBlanks } from '../../model/metadata.js';
import type { Warnings } from '../../model/warnings.js';
import type { TagBlocks } from '../../render/rasters/raster.js';
import { iptcTags } from './iptc.js';

const TIFF_HEADER = /II\*\0|MM\0\*/;

const PNG_FIELDS = /^(Title|Author|Description|Comment|Copyright|Software|XML:.*|Raw profile .*)$/;

/** What the picture says of itself: XMP first, since it alone is sure to be Unicode, then IPTC, EXIF and PNG's text. */
export async function imageTags({ exif, iptc, xmp, comments = [] }: TagBlocks, warnings: Warnings): Promise<Metadata> {
  const unreadable = (kind: string) => (): Partial<Metadata> => {
    warnings.add('structure-simplified', `The image's ${kind} tags are damaged, and are left out of the metadata.`);
    return {};
  };
  const png = (keyword: string) => comments.find((comment) => comment.keyword === keyword)?.text;
  const layers = [
    withoutBlanks({
      title: png('Title'),
      author: png('Author'),
      description: png('Description') ?? png('Comment'),
      copyright: png('Copyright'),
      application: png('Software'),
      custom: Object.fromEntries(
        comments.filter(({ keyword }) => !PNG_FIELDS.test(keyword)).map(({ keyword, text }) => [keyword, text]),
      ),
    }),
    exif && (await exifTags(exif).catch(unreadable('EXIF'))),
    iptc && (await iptcTags(iptc).catch(unreadable('IPTC'))),
    xmp && (await readXmp(xmp, 'with-custom').catch(unreadable('XMP'))),
  ];
  return Object.assign({}, ...layers, { custom: Object.assign({}, ...layers.map((layer) => layer?.custom)) });
}

/** Those that have a field of their own, and those that only say how the pixels are stored. */
const NOT_CUSTOM =
  /^(\d+|XP.*|Artist|ImageDescription|Copyright|Software|DateTimeOriginal|ModifyDate|latitude|longitude|GPS(Lat|Long|Alt)itude(Ref)?|(Exif)?Image(Width|Height)|.*(Offsets?|ByteCounts)|RowsPerStrip|Tile.*|YCbCr.*|PlanarConfiguration|errors)$/;

function otherTags(tags: Record<string, unknown>): Metadata['custom'] {
  const plain = Object.entries(tags).flatMap(([name, value]) => {
    const kept = typeof value === 'string' ? value.replaceAll('\0', '').trim() : Number.isFinite(value) ? value : '';
    return kept === '' || NOT_CUSTOM.test(name) ? [] : [[`exif:${name}`, kept]];
  });
  return Object.fromEntries(plain);
}

function locationOf({
  latitude,
  longitude,
  GPSAltitude,
  GPSAltitudeRef,
}: Record<string, unknown>): Metadata['location'] {
  if (!Number.isFinite(latitude) || !Number.isFinite(longitude)) return undefined;
  const degrees = (value: unknown) => Number(Number(value).toFixed(7));
  const isBelowSea = Number(GPSAltitudeRef instanceof Uint8Array ? GPSAltitudeRef[0] : GPSAltitudeRef) === 1;
  return withoutBlanks({
    latitude: degrees(latitude),
    longitude: degrees(longitude),
    altitude: Number(GPSAltitude) * (isBelowSea ? -1 : 1),
  });
}

/** Its first eight bytes name its encoding. */
function userComment(stored: unknown): string | undefined {
  if (!(stored instanceof Uint8Array)) return undefined;
  const bytes = Buffer.from(stored);
  const isWide = bytes.toString('latin1', 0, 7) === 'UNICODE';
  const text = decode(bytes.subarray(8), isWide ? (bytes[8] === 0 ? 'utf-16be' : 'utf-16le') : 'utf-8');
  return text.replaceAll('\0', '').trim() || undefined;
}

async function exifTags(exif: Buffer): Promise<Partial<Metadata>> {
  // Formats put a few bytes of their own in front.
  const tiff = exif.subarray(Math.max(0, exif.toString('latin1', 0, 16).search(TIFF_HEADER)));
  // Revived dates would be read in this machine's time zone.
  const tags: Record<string, unknown> = (await exifr.parse(tiff, { reviveValues: false, userComment: true })) ?? {};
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
    description: text('ImageDescription') ?? text('XPComment') ?? userComment(tags.userComment),
    keywords: splitKeywords(text('XPKeywords')),
    copyright: text('Copyright'),
    application: text('Software'),
    created: date('DateTimeOriginal', 'OffsetTimeOriginal'),
    modified: date('ModifyDate', 'OffsetTime'),
    location: locationOf(tags),
    custom: otherTags(tags),
  });
}
