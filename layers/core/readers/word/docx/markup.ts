// WordprocessingML's small conventions.
import { child, elements, type XmlElement } from '../../../bytes/xml.js';
import { hexColor } from '../../../model/colors.js';
import { isoDate } from '../../../model/metadata.js';
import type { RevisionMode } from '../../../model/options.js';
import { pointsOf, TWIPS_IN_A_POINT } from '../../../model/units.js';
import { type Change, changed } from '../../flow/changes.js';
import { chosenContent } from '../../office/alternatives.js';
import { shadingColor } from '../conventions.js';

/** The `w:val` of a child element. */
export function setting(parent: XmlElement | undefined, name: string): string | undefined {
  return child(parent, name)?.attributes['w:val'];
}

export function numberSetting(parent: XmlElement | undefined, name: string): number | undefined {
  const value = Number.parseInt(setting(parent, name) ?? '', 10);
  return Number.isNaN(value) ? undefined : value;
}

export function isSwitchedOn({ attributes }: XmlElement): boolean {
  return !/^(0|false|off|none)$/.test(attributes['w:val'] ?? '');
}

/** An on/off property: on by its presence, unless its value turns it off. Undefined leaves it inherited. */
export function toggle(parent: XmlElement | undefined, name: string): boolean | undefined {
  const property = child(parent, name);
  return property && isSwitchedOn(property);
}

/** Strict documents may write a length with its unit. */
export function lengthOf(twips: string | undefined): number | undefined {
  return pointsOf(twips, TWIPS_IN_A_POINT);
}

/** The colour of a `w:shd`. */
export function shadingOf({ attributes }: XmlElement): string | undefined {
  const pattern = attributes['w:val'] ?? '';
  const share = pattern === 'solid' ? 1 : Number(/^pct-?(\d+)/.exec(pattern)?.[1] ?? 0) / 100;
  return pattern === 'nil'
    ? undefined
    : shadingColor(hexColor(attributes['w:color']), share, hexColor(attributes['w:fill']));
}

/** Wrappers that mean nothing to the text. */
const TRANSPARENT = new Set(['w:sdt', 'w:sdtContent', 'w:customXml', 'w:smartTag', 'w:dir', 'w:bdo']);
const REMOVED = new Set(['w:sdtPr', 'w:sdtEndPr']);

/** Replaces wrappers by what they hold, and takes one branch of each alternative. */
export function unwrapped(nodes: XmlElement[]): XmlElement[] {
  return nodes.flatMap((node) => {
    if (TRANSPARENT.has(node.name)) return unwrapped(elements(node));
    if (node.name === 'mc:AlternateContent') return unwrapped(chosenContent(node));
    return REMOVED.has(node.name) ? [] : node;
  });
}

export function contentOf(parent: XmlElement | undefined): XmlElement[] {
  return unwrapped(elements(parent));
}

const TRACKED = new Map<string, 'insertion' | 'deletion'>([
  ['w:ins', 'insertion'],
  ['w:moveTo', 'insertion'],
  ['w:cellIns', 'insertion'],
  ['w:del', 'deletion'],
  ['w:moveFrom', 'deletion'],
  ['w:cellDel', 'deletion'],
]);

/** `outer` itself, unless the element tracks a change. */
export function changeWithin({ name, attributes }: XmlElement, outer: Change): Change {
  const kind = TRACKED.get(name);
  if (!kind) return outer;
  const moved = name.startsWith('w:move') || undefined;
  return changed(outer, { kind, moved, author: attributes['w:author'], date: isoDate(attributes['w:date']) });
}

/** Of a paragraph mark, a row or a cell, whose properties say whether it was inserted or deleted. */
export function changeIn(properties: XmlElement | undefined, outer: Change): Change {
  return elements(properties).reduce((change, property) => changeWithin(property, change), outer);
}

/** The `w:pPr` or `w:rPr` of an element. Where changes are rejected, that is the one from before them. */
export function propertiesOf(element: XmlElement, name: string, mode: RevisionMode): XmlElement | undefined {
  const current = child(element, name);
  return (mode === 'reject' && child(current, `${name}Change`, name)) || current;
}
