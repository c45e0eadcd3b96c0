import { extensionOf, knownFormat, knownFormats } from './formats.js';
import type { FormatId } from './table.js';

/** Used for so many things that they promise nothing. */
const VAGUE_EXTENSIONS = new Set([
  'dat',
  'db',
  'a',
  'o',
  'z',
  'msg',
  'pub',
  'arc',
  'dot',
  'pot',
  'one',
  '123',
  'log',
  'plist',
]);

/** Says so, if the name promises a format other than the one found. */
export function nameMismatch(name: string, found: FormatId): string | undefined {
  const extension = extensionOf(name);
  const format = knownFormat(found);
  if (VAGUE_EXTENSIONS.has(extension) || format.extensions.length === 0) return undefined;
  const promised = knownFormats.filter(({ extensions }) => extensions.includes(extension));
  const fits = promised.some(({ id, family }) => id === found || (family === 'text' && format.family === 'text'));
  if (promised.length === 0 || fits) return undefined;
  return `The name ends in .${extension}, but the content is: ${format.name}. The content decides.`;
}
