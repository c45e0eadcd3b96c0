// Encodings in which ASCII is not ASCII. These must be known before a file can even be called text.
import { createDecoder } from './encodings.js';

const BYTE_ORDER_MARKS = [
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-8', 'efbbbf'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
] as const;

export function encodingByMark(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  return BYTE_ORDER_MARKS.find(([, mark]) => start.startsWith(mark))?.[0];
}

const SAMPLE_BYTES = 4096;

/** Tabs, line ends, form feeds, and the escapes, backspaces and bells of terminal logs all occur in text. */
export const NOT_IN_TEXT = /[\0-\x06\x0e-\x19\x1c-\x1f]/g;

const NOT_IN_WIDE_TEXT = /[\0-\x08\x0e-\x1a\x1c-\x1f\x7f-\x9f\ufffd\p{Co}\p{Cn}]/u;
const EVERYDAY_ASCII = /[\t\n\r -~]/g;
const EVERYDAY_CJK = /[\u3001\u3002\u3041-\u30ff\uff0c\u7684\u4e00\u662f\u4e86\u5728\u4e0d]/g;

function share(text: string, pattern: RegExp): number {
  return (text.match(pattern)?.length ?? 0) / text.length;
}

/** Read in the wrong byte order, or from other bytes, the spaces and punctuation of real text do not appear. */
function textLikeness(text: string): number {
  if (text.length < 2 || NOT_IN_WIDE_TEXT.test(text)) return 0;
  return share(text, EVERYDAY_ASCII) + share(text, EVERYDAY_CJK);
}

/** UTF-16 or UTF-32 with no byte-order mark, or EBCDIC, if `head` reads as text that way and no simpler. */
export function unmarkedWideEncoding(head: Buffer): string | undefined {
  const sample = head.subarray(0, SAMPLE_BYTES);
  const read = (encoding: string) => createDecoder(encoding).write(sample);
  const controls = share(sample.toString('latin1'), NOT_IN_TEXT);
  if (controls > 0.02) {
    const candidates = sample.includes('\0\0')
      ? ['utf-32le', 'utf-32be', 'utf-16le', 'utf-16be']
      : ['utf-16le', 'utf-16be'];
    const [best] = candidates
      .map((encoding) => ({ encoding, likeness: textLikeness(read(encoding)) }))
      .sort((a, b) => b.likeness - a.likeness);
    if (best && best.likeness >= 0.08) return best.encoding;
  }
  const EBCDIC_SPACE = 0x40;
  if (sample.length < 16 || sample.includes(' ') || !sample.includes(EBCDIC_SPACE)) return undefined;
  const ebcdic = read('ibm500');
  return share(ebcdic, /[A-Za-z0-9 .,\r\n]/g) > 0.85 && share(ebcdic, /[A-Za-z0-9]/g) > 0.1 ? 'ibm500' : undefined;
}
