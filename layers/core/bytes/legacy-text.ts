import { isAscii } from 'node:buffer';
import type { Warnings } from '../model/warnings.js';
import { decode } from './encodings.js';
import { bytesSource } from './source.js';
import { type EncodingHints, openText, warnOfGuess } from './text.js';

export interface LegacyText {
  encoding: string;
  decode(bytes: Buffer): string;
}

export interface LegacyHints extends EncodingHints {
  /** The code page that most such files are in. It is taken unless the bytes contradict it, and is still a guess. */
  usual?: string | undefined;
}

/** For a binary format that does not name its code page, or not always. `texts` are a sample of its strings. */
export async function legacyText(
  texts: Buffer[],
  { chosen, declared, usual }: LegacyHints,
  warnings: Warnings,
): Promise<LegacyText> {
  const lines = texts
    .filter((text) => !isAscii(text))
    .map((text) => text.toString('latin1').replace(/[\0-\x1f]/g, ' '));
  const sample = bytesSource(Buffer.from(` ${lines.join('\n')}\n`, 'latin1'));
  const { encoding } = await openText(sample, { chosen, declared: declared ?? usual }, warnings);
  if (!chosen && !declared && encoding === usual) warnOfGuess(encoding, warnings);
  return { encoding, decode: (bytes) => (isAscii(bytes) ? bytes.toString('latin1') : decode(bytes, encoding)) };
}
