const TAGS = { across: 282, down: 283 };
const CLASSIC = 42;
const ENTRY_BYTES = 12;
/** A fax has a half or twice. Anything beyond this is a mistake. */
const MOST_STRETCH = 4;

/** For each page, its resolution down over that across. sharp tells only the latter. */
export function tiffPixelShapes(tiff: Buffer, count: number): number[] {
  const [view, isLittle] = [new DataView(tiff.buffer, tiff.byteOffset, tiff.length), tiff[0] === 0x49];
  const short = (at: number) => (at + 2 <= tiff.length ? view.getUint16(at, isLittle) : 0);
  const long = (at: number) => (at + 4 <= tiff.length ? view.getUint32(at, isLittle) : 0);
  const shapes: number[] = [];
  for (let directory = short(2) === CLASSIC ? long(4) : 0; directory && shapes.length < count; ) {
    const end = directory + 2 + ENTRY_BYTES * short(directory);
    const resolution = (tag: number) => {
      for (let entry = directory + 2; entry < end; entry += ENTRY_BYTES)
        if (short(entry) === tag) return long(long(entry + 8)) / long(long(entry + 8) + 4);
      return Number.NaN;
    };
    const shape = resolution(TAGS.down) / resolution(TAGS.across);
    shapes.push(shape <= MOST_STRETCH && shape >= 1 / MOST_STRETCH ? shape : 1);
    directory = long(end);
  }
  return shapes;
}
