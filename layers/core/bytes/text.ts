// The one place where bytes that people saved become text.
import { isAscii, isUtf8 } from 'node:buffer';
import type { Warnings } from '../model/warnings.js';
import { createDecoder, isKnownEncoding, standardName } from './encodings.js';
import { chunksOf, type Source } from './source.js';
import { encodingByMark, unmarkedWideEncoding } from './wide-encodings.js';

export interface EncodingHints {
  /** The user's word. It yields only to a byte-order mark and to text that is plainly UTF-8 or UTF-16. */
  chosen?: string | undefined;
  /** What the document says of itself. It is believed unless the bytes contradict it. */
  declared?: string | undefined;
}

export interface Text {
  encoding: string;
  /** With "\n" for every kind of line end. */
  chunks: AsyncIterable<string>;
}

const HEAD_BYTES = 4096;
const SAMPLE_BYTES = 16_384;

export async function openText(source: Source, hints: EncodingHints, warnings: Warnings): Promise<Text> {
  const encoding = await detectEncoding(source, hints, warnings);
  return { encoding, chunks: decodeChunks(source, encoding, warnings) };
}

export async function readText(source: Source, hints: EncodingHints, warnings: Warnings) {
  const { encoding, chunks } = await openText(source, hints, warnings);
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return { encoding, text };
}

async function detectEncoding(source: Source, hints: EncodingHints, warnings: Warnings): Promise<string> {
  const head = await source.read(0, HEAD_BYTES);
  const marked = encodingByMark(head);
  if (marked) return marked;
  const guessed = (encoding: string) => {
    warnOfGuess(encoding, warnings);
    return encoding;
  };
  const chosen = hints.chosen && standardName(hints.chosen);
  const declared = hints.declared && isKnownEncoding(hints.declared) ? standardName(hints.declared) : undefined;
  const wide = unmarkedWideEncoding(head);
  if (wide) return [chosen, declared].includes(wide) ? wide : guessed(wide);
  if (chosen && /^(utf-?(16|32)|ibm500)/.test(chosen)) return chosen;

  const survey = await surveyBytes(source);
  if (survey.validSequences > 0 && survey.invalidSequences === 0) return 'utf-8';
  if (survey.invalidSequences === 0) {
    const sevenBit = [chosen, declared].find((name) => name === 'iso-2022-jp' || name === 'utf-7');
    return sevenBit ?? (/\x1b\$[@B]/.test(head.toString('latin1')) ? 'iso-2022-jp' : 'utf-8');
  }
  if (chosen) return chosen;
  // East Asian code pages form valid UTF-8 by chance, but never most of the time.
  const mostlyUtf8 = survey.validSequences > 2 * survey.invalidSequences;
  if (mostlyUtf8) return 'utf-8';
  const { guessCodePage, isContradicted } = await import('./code-page-guess.js');
  const isClaim = declared && !declared.startsWith('utf') && !claimsAscii(hints.declared);
  const guess = guessCodePage(survey.sample);
  return isClaim && !isContradicted(survey.sample, declared, guess) ? declared : guessed(guess);
}

export function warnOfGuess(encoding: string, warnings: Warnings): void {
  warnings.add(
    'encoding-guessed',
    `The text does not name its encoding, or names a wrong one; it was read as ${encoding}. If it looks garbled, set the option encoding.`,
  );
}

function claimsAscii(label = ''): boolean {
  return /ascii/i.test(label);
}

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const HIGH_BYTE = /[\x80-\xff]/g;
const CONTEXT_BYTES = 200;

/** Reads on until the encoding is plain to see, since the first accent may lie far into the file. */
async function surveyBytes(source: Source) {
  const samples: string[] = [];
  let sampled = 0;
  let validSequences = 0;
  let invalidSequences = 0;
  for await (const chunk of wholeCharacterChunks(source)) {
    if (isAscii(chunk)) continue;
    const bytes = chunk.toString('latin1');
    if (isUtf8(chunk)) {
      validSequences += bytes.match(UTF8_SEQUENCE)?.length ?? 0;
    } else {
      const rest = bytes.replace(UTF8_SEQUENCE, () => {
        validSequences++;
        return '';
      });
      invalidSequences += Math.max(1, rest.match(HIGH_BYTE)?.length ?? 0);
      for (const line of bytes.split(/[\r\n]+/)) {
        const first = line.search(HIGH_BYTE);
        if (first < 0 || sampled >= SAMPLE_BYTES) continue;
        const start = Math.max(0, first - CONTEXT_BYTES);
        const sample = line.slice(start, start + SAMPLE_BYTES);
        samples.push(sample);
        sampled += sample.length;
      }
    }
    if (sampled >= SAMPLE_BYTES || validSequences > SAMPLE_BYTES) break;
  }
  return { validSequences, invalidSequences, sample: Buffer.from(`${samples.join('\n')}\n`, 'latin1') };
}

/** Chunks that never end inside a UTF-8 sequence, save for the last. */
async function* wholeCharacterChunks(source: Source): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  let read = 0;
  for await (const chunk of chunksOf(source)) {
    read += chunk.length;
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const unfinished = read < source.size && /[\xc0-\xff][\x80-\xbf]{0,2}$/.exec(bytes.subarray(-3).toString('latin1'));
    const end = bytes.length - (unfinished ? unfinished[0].length : 0);
    held = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
}

async function* decodeChunks(source: Source, encoding: string, warnings: Warnings): AsyncGenerator<string> {
  const decoder = createDecoder(encoding);
  let afterCarriageReturn = false;
  let warned = false;
  const normalise = (decoded: string) => {
    if (!warned && decoded.includes('\ufffd')) {
      warned = true;
      warnings.add(
        'invalid-characters',
        `Some characters are not valid ${encoding}, or were lost before, and show as \ufffd. If there are many, set the option encoding.`,
      );
    }
    const text = afterCarriageReturn && decoded.startsWith('\n') ? decoded.slice(1) : decoded;
    if (decoded) afterCarriageReturn = decoded.endsWith('\r');
    return text.replace(/\r\n?/g, '\n');
  };
  for await (const chunk of chunksOf(source)) yield normalise(decoder.write(chunk));
  yield normalise(decoder.end());
}
