import { type PlistValue, parsePropertyList } from '../../bytes/property-list.js';
import { readAll, type Source } from '../../bytes/source.js';
import type { Document } from '../../model/document.js';
import { Warnings } from '../../model/warnings.js';
import { pieces } from '../text/plain-text.js';
import { StoredValues } from './stored-values.js';

/** As an outline of "key: value", indented by depth. */
export async function read(source: Source): Promise<Document> {
  const warnings = new Warnings();
  const root = parsePropertyList(await readAll(source));
  const values = new StoredValues(warnings);
  function* lines(value: PlistValue, label: string, indent: string): Generator<string> {
    if (!(value instanceof Map || Array.isArray(value)))
      return yield `${indent}${label} ${values.shown(value, label.slice(0, -1))}\n`;
    if (label) yield `${indent}${label}\n`;
    for (const [key, inner] of value.entries())
      yield* lines(inner, value instanceof Map ? `${key}:` : '-', label ? `${indent}  ` : '');
  }
  const sections = pieces(lines(root, '', ''), (text) => (text ? [{ type: 'code', runs: [{ text }] }] : []));
  return { metadata: { custom: {} }, warnings, sections, members: values.members };
}
