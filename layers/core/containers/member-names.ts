import { isUtf8 } from 'node:buffer';
import { decode } from '../bytes/encodings.js';

/**
 * A decoder for an archive's names, which are in UTF-8 or in whatever code page its maker's system used.
 * One name is too short to tell by, so the guess is made from all that are known.
 */
export async function nameDecoder(
  names: Buffer[],
  hints: { chosen: string | undefined; likeliest?: string },
): Promise<(name: Buffer) => string> {
  const legacy = names.filter((name) => !isUtf8(name)).slice(0, 1000);
  let encoding = hints.chosen ?? 'utf-8';
  if (legacy.length > 0 && !hints.chosen) {
    const { guessCodePage } = await import('../bytes/code-page-guess.js');
    encoding = guessCodePage(Buffer.concat(legacy.flatMap((name) => [name, Buffer.from('\n')])), hints.likeliest);
  }
  return (name) => (isUtf8(name) ? name.toString() : decode(name, encoding));
}

export async function decodeName(name: Buffer, chosen: string | undefined): Promise<string> {
  return (await nameDecoder([name], { chosen }))(name);
}
