// Fields that DXL leaves in Notes' own binary forms, as Base64.
import { decodeCodePage } from '../../../bytes/code-pages.js';
import { elements, textIn, type XmlElement } from '../../../bytes/xml.js';

/** In hexadecimal, as DXL gives them. */
const RAW_TYPE = { composite: '1', mimePart: '19' };
const MIME_PART = { flags: 2, length: 8, boundaryLength: 10, headersLength: 12, data: 20, bodyIsInFile: 0x04 };

function rawData(items: XmlElement[], type: string): Buffer[] {
  return items
    .flatMap((item) => elements(item, 'rawitemdata'))
    .filter(({ attributes }) => attributes.type === type)
    .map((data) => Buffer.from(textIn(data), 'base64'));
}

/**
 * A mail from the Internet is kept as its MIME parts, one to an item. A large part's body is one of the document's files,
 * which `takeFile` gives by its name.
 */
export function mimeEntity(items: XmlElement[], takeFile: (name: string) => Buffer | undefined): Buffer | undefined {
  const parts = rawData(items, RAW_TYPE.mimePart).map((part) => {
    const data = part.subarray(MIME_PART.data, MIME_PART.data + part.readUInt16LE(MIME_PART.length));
    if (!(part.readUInt32LE(MIME_PART.flags) & MIME_PART.bodyIsInFile)) return data;
    const bodyAt = part.readUInt16LE(MIME_PART.boundaryLength) + part.readUInt16LE(MIME_PART.headersLength);
    const file = takeFile(data.toString('latin1', bodyAt).replace(/[\0\r\n]+$/, '')) ?? Buffer.alloc(0);
    // The file is stored decoded, whatever its headers still say.
    const headers = data
      .toString('latin1', 0, bodyAt)
      .replace(/^Content-Transfer-Encoding:.*\r?\n/im, '')
      .trimEnd();
    return Buffer.from(
      `${headers}\r\nContent-Transfer-Encoding: base64\r\n\r\n${file.toString('base64')}\r\n`,
      'latin1',
    );
  });
  return parts.length > 0 ? Buffer.concat(parts) : undefined;
}

const RECORD = { paragraph: 0x81, text: 0x85, hasLongLength: 0x00, hasWordLength: 0xff };
const TEXT_AT = 8;

/** The words of rich text that was exported unconverted. Its records each give their length in one of three ways. */
export function compositeText(items: XmlElement[]): string | undefined {
  const stored = rawData(items, RAW_TYPE.composite);
  let text = '';
  for (const bytes of stored) {
    for (let at = 0; at + 2 <= bytes.length; ) {
      const [kind, form = 0] = bytes.subarray(at, at + 2);
      const lengthBytes = form === RECORD.hasLongLength ? 4 : form === RECORD.hasWordLength ? 2 : 0;
      const length =
        lengthBytes > 0 && at + 2 + lengthBytes <= bytes.length ? bytes.readUIntLE(at + 2, lengthBytes) : form;
      if (kind === RECORD.paragraph && lengthBytes === 0) text += '\n\n';
      if (kind === RECORD.text && form === RECORD.hasWordLength)
        text += fromLmbcs(bytes.subarray(at + TEXT_AT, at + length));
      at += Math.max(2, length + (length % 2));
    }
  }
  return stored.length > 0 ? text : undefined;
}

/** Lotus' character set is code page 850, in which a byte below 0x20 takes one character from another code page. */
// biome-ignore format: a table
const LMBCS_GROUPS = new Map([
  [0x01, 850], [0x02, 851], [0x03, 1255], [0x04, 1256], [0x05, 1251], [0x06, 852], [0x08, 1254], [0x0b, 874],
  [0x10, 932], [0x11, 949], [0x12, 950], [0x13, 936], [0x14, 1201],
]);

function fromLmbcs(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x10-\x14]..|[\x01-\x06\x08\x0b].|[\x80-\xff]|\0/gs, (sequence) => {
    if (sequence === '\0') return '\n';
    const codePage = LMBCS_GROUPS.get(sequence.charCodeAt(0));
    return decodeCodePage(Buffer.from(codePage ? sequence.slice(1) : sequence, 'latin1'), codePage ?? 850);
  });
}
