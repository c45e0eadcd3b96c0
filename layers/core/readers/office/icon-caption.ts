import { decodeCodePage } from '../../bytes/code-pages.js';

const EMF = { signatureAt: 40, drawText: 84, characters: 44, textOffset: 48 };
const WMF = {
  placeableKey: 0x9ac6cdd7,
  placeableBytes: 22,
  headerBytes: 18,
  text: 0x0521,
  extendedText: 0x0a32,
  clipped: 6,
};

/** The text that a metafile draws. For an object that is shown as an icon, that is its caption, in one line or several. */
export function iconCaption(picture: Buffer, codePage: number): string | undefined {
  const isEmf = picture.toString('latin1', EMF.signatureAt, EMF.signatureAt + 4) === ' EMF';
  const lines = isEmf ? emfTexts(picture) : wmfTexts(picture, codePage);
  return lines.length <= 3 ? lines.join('').replaceAll('\0', '') : undefined;
}

function emfTexts(picture: Buffer): string[] {
  const texts: string[] = [];
  for (let offset = 0; offset + EMF.textOffset + 4 <= picture.length; ) {
    if (picture.readUInt32LE(offset) === EMF.drawText) {
      const start = offset + picture.readUInt32LE(offset + EMF.textOffset);
      texts.push(picture.toString('utf16le', start, start + 2 * picture.readUInt32LE(offset + EMF.characters)));
    }
    offset += Math.max(8, picture.readUInt32LE(offset + 4));
  }
  return texts;
}

function wmfTexts(picture: Buffer, codePage: number): string[] {
  const texts: string[] = [];
  const isPlaceable = picture.length > 4 && picture.readUInt32LE() === WMF.placeableKey;
  const textAt = (start: number, length: number) => decodeCodePage(picture.subarray(start, start + length), codePage);
  for (let offset = (isPlaceable ? WMF.placeableBytes : 0) + WMF.headerBytes; offset + 14 <= picture.length; ) {
    const type = picture.readUInt16LE(offset + 4);
    if (type === WMF.text) texts.push(textAt(offset + 8, picture.readUInt16LE(offset + 6)));
    if (type === WMF.extendedText) {
      texts.push(
        textAt(offset + (picture.readUInt16LE(offset + 12) & WMF.clipped ? 22 : 14), picture.readUInt16LE(offset + 10)),
      );
    }
    offset += 2 * Math.max(3, picture.readUInt32LE(offset));
  }
  return texts;
}
