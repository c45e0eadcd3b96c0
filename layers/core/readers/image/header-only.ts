// Images that no library here decodes. Their headers still give a size, and BPG's its tags.
import { Cursor } from '../../bytes/cursor.js';
import type { Source } from '../../bytes/source.js';
import type { FormatId } from '../../identify/table.js';
import type { Document } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import type { Size } from '../../model/pages.js';
import { Warnings } from '../../model/warnings.js';
import type { TagBlocks } from '../../render/rasters/raster.js';
import { imageTags } from './tags.js';

const HEAD_BYTES = 1 << 22;

type Header = { size: Size | undefined } & TagBlocks;

export async function read(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  const warnings = new Warnings();
  const head = await source.read(0, HEAD_BYTES);
  const { size, ...blocks } =
    format === 'bpg' ? bpgHeader(head) : format === 'icns' ? iconHeader(head) : jbig2Header(head);
  if (settings.ocr !== 'off')
    warnings.add(
      'skipped-content',
      'Docmill cannot decode this kind of image, so OCR did not read it. Save it as PNG.',
    );
  return {
    metadata: { ...(await imageTags(blocks, warnings)), ...size },
    warnings,
    sections: [{ type: 'image', ...(size && { size: { ...size, unit: 'px' } }), blocks: [] }],
  };
}

const BPG = { flags: 5, hasExtensions: 0x08, exif: 1, xmp: 3 };

function bpgHeader(head: Buffer): Header {
  const cursor = new Cursor(head, BPG.flags + 1);
  // Seven bits a byte, the highest first.
  const number = () => {
    let value = 0;
    for (let byte = 0x80; byte & 0x80; value = value * 128 + (byte & 0x7f)) byte = cursor.u8();
    return value;
  };
  const [width, height] = [number(), number(), number()];
  const extensions = new Map<number, Buffer>();
  const length = head.readUInt8(BPG.flags) & BPG.hasExtensions ? number() : 0;
  for (const end = cursor.offset + length; cursor.offset < end; ) extensions.set(number(), cursor.bytes(number()));
  return { size: { width, height }, exif: extensions.get(BPG.exif), xmp: extensions.get(BPG.xmp) };
}

// biome-ignore format: a table
const ICON_SIDES: [type: RegExp, side: number][] = [
  [/ic10/, 1024], [/ic(09|14)/, 512], [/ic(08|13)/, 256], [/ic07|it32/, 128], [/icp6|ic12/, 64], [/ih32|ich/, 48],
  [/icp5|ic11|ic05|il32|icl|ICN|ICO/, 32], [/icp4|ic04|is32|ics/, 16],
];

/** An icon has one picture in several sizes, of which the largest counts. */
function iconHeader(head: Buffer): Header {
  const types: string[] = [];
  for (let at = 8; at + 8 <= head.length; at += Math.max(8, head.readUInt32BE(at + 4)))
    types.push(head.toString('latin1', at, at + 4));
  const side = ICON_SIDES.find(([pattern]) => types.some((type) => pattern.test(type)))?.[1];
  return { size: side ? { width: side, height: side } : undefined };
}

const JBIG2 = { flags: 8, isSequential: 1, lacksPageCount: 2, pageInformation: 48, endOfFile: 51, hasWidePage: 0x40 };

/** The first page's segment has the size. The segments' headers stand either before each, or all in front. */
function jbig2Header(head: Buffer): Header {
  const flags = head.readUInt8(JBIG2.flags);
  let at = JBIG2.flags + (flags & JBIG2.lacksPageCount ? 1 : 5);
  let [dataBefore, isFound] = [0, false];
  for (let type = 0; type !== JBIG2.endOfFile && at < head.length; ) {
    const [number, kind, referred] = [head.readUInt32BE(at), head.readUInt8(at + 4), head.readUInt8(at + 5) >> 5];
    const count = referred < 7 ? referred : head.readUInt32BE(at + 5) & 0x1fffffff;
    at += 5 + (referred < 7 ? 1 : 4 + ((count + 8) >> 3)) + count * (number <= 256 ? 1 : number <= 65_536 ? 2 : 4);
    at += (kind & JBIG2.hasWidePage ? 4 : 1) + 4;
    type = kind & 0x3f;
    isFound ||= type === JBIG2.pageInformation;
    if (isFound && flags & JBIG2.isSequential) break;
    if (flags & JBIG2.isSequential) at += head.readUInt32BE(at - 4);
    else if (!isFound) dataBefore += head.readUInt32BE(at - 4);
  }
  const [width, height] = isFound
    ? [head.readUInt32BE(at + dataBefore), head.readInt32BE(at + dataBefore + 4)]
    : [0, 0];
  // A page that comes in stripes has no height yet.
  return { size: height > 0 ? { width, height } : undefined };
}
