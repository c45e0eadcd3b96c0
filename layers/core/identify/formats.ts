import type { Family, Format, FormatRow, Signs } from './format.js';
import { type FormatId, table } from './table.js';

export interface KnownFormat extends Format {
  id: FormatId;
  extensions: string[];
  signs: Signs;
}

export const knownFormats: readonly KnownFormat[] = Object.entries(table).flatMap(([family, rows]) =>
  Object.entries<FormatRow>(rows).map(([id, [name, mediaType, extensions, signs = {}]]) => ({
    id: id as FormatId,
    name,
    family: family as Family,
    mediaType,
    extensions: extensions.split(' ').filter(Boolean),
    signs,
  })),
);

const byId = new Map<string, KnownFormat>(knownFormats.map((format) => [format.id, format]));

const byRank = knownFormats.toSorted((a, b) => Number(b.signs.outranks ?? false) - Number(a.signs.outranks ?? false));

export function isFormatId(id: unknown): id is FormatId {
  return typeof id === 'string' && byId.has(id);
}

export function knownFormat(id: FormatId): KnownFormat {
  return byId.get(id) as KnownFormat;
}

/** The format as a manifest gives it. */
export function describeFormat(id: FormatId): Format {
  const { name, family, mediaType } = knownFormat(id);
  return { id, name, family, mediaType };
}

export function findFormat(matches: (signs: Signs, format: KnownFormat) => boolean | undefined): FormatId | undefined {
  return byRank.find((format) => matches(format.signs, format))?.id;
}

export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
}
