import { isAscii } from 'node:buffer';
import type { Warnings } from '../model/warnings.js';
import { decode } from './encodings.js';
import { bytesSource } from './source.js';
import { type EncodingHints, openText } from './text.js';

export interface LegacyText {
  encoding: string;
  decode(bytes: Buffer): string;
}

/** For a binary format that does not name its code page, or not always. `texts` are a sample of its strings. */
export async function legacyText(texts: Buffer[], hints: EncodingHints, warnings: Warnings): Promise<LegacyText> {
  const lines = texts
    .filter((text) => !isAscii(text))
    .map((text) => text.toString('latin1').replace(/[\0-\x1f]/g, ' '));
  const { encoding } = await openText(bytesSource(Buffer.from(` ${lines.join('\n')}\n`, 'latin1')), hints, warnings);
  return { encoding, decode: (bytes) => (isAscii(bytes) ? bytes.toString('latin1') : decode(bytes, encoding)) };
}
