import { isUtf8 } from 'node:buffer';
import { decode } from '../bytes/encodings.js';
import type { Warnings } from '../model/warnings.js';

const NAMES_THAT_SETTLE_IT = 10;

/** Decodes an archive's names, which are in UTF-8 or in whatever code page its maker's system used. */
export class MemberNames {
  #settled: string | undefined;

  constructor(
    private readonly chosen: string | undefined,
    private readonly warnings: Warnings,
  ) {}

  /** One name is too short to tell by, so give all that are known. */
  async decoderFor(names: Buffer[], likeliest?: string): Promise<(name: Buffer) => string> {
    const legacy = names.filter((name) => !isUtf8(name)).slice(0, 1000);
    const encoding =
      this.chosen ?? this.#settled ?? (legacy.length > 0 ? await this.#guess(legacy, likeliest) : 'utf-8');
    if (legacy.length >= NAMES_THAT_SETTLE_IT) this.#settled = encoding;
    return (name) => (isUtf8(name) ? name.toString() : decode(name, encoding));
  }

  async decode(name: Buffer): Promise<string> {
    return (await this.decoderFor([name]))(name);
  }

  /** The archive's own comment, which is in the same encoding as its names. */
  async comment(bytes: Buffer): Promise<string | undefined> {
    const encoding = isUtf8(bytes) ? 'utf-8' : (this.chosen ?? this.#settled ?? (await guessOf(bytes)));
    return decode(bytes, encoding).replaceAll('\0', '').replace(/\r\n?/g, '\n').trim() || undefined;
  }

  async #guess(names: Buffer[], likeliest: string | undefined): Promise<string> {
    const encoding = await guessOf(Buffer.concat(names.flatMap((name) => [name, Buffer.from('\n')])), likeliest);
    this.warnings.add(
      'encoding-guessed',
      `Members' names were read as ${encoding}. If they look garbled, set the option encoding.`,
    );
    return encoding;
  }
}

async function guessOf(sample: Buffer, likeliest?: string): Promise<string> {
  return (await import('../bytes/code-page-guess.js')).guessCodePage(sample, likeliest);
}
