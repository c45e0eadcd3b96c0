// WordprocessingML's small conventions.
import { child, elements, type XmlElement } from '../../bytes/xml.js';

/** The `w:val` of a child element. */
export function setting(parent: XmlElement | undefined, name: string): string | undefined {
  return child(parent, name)?.attributes['w:val'];
}

export function numberSetting(parent: XmlElement | undefined, name: string): number | undefined {
  const value = Number.parseInt(setting(parent, name) ?? '', 10);
  return Number.isNaN(value) ? undefined : value;
}

/** An on/off property: on by its presence, unless its value turns it off. Undefined leaves it inherited. */
export function toggle(parent: XmlElement | undefined, name: string): boolean | undefined {
  return child(parent, name) && !/^(0|false|off|none)$/.test(setting(parent, name) ?? '');
}

/** An on/off attribute. */
export function isOn(value: string | undefined): boolean {
  return /^(1|true|on)$/.test(value ?? '');
}

/** Wrappers that mean nothing to the text, and changes that are taken as accepted. */
const TRANSPARENT = new Set([
  'w:sdt',
  'w:sdtContent',
  'w:customXml',
  'w:smartTag',
  'w:ins',
  'w:moveTo',
  'w:dir',
  'w:bdo',
]);
const REMOVED = new Set(['w:del', 'w:moveFrom', 'w:sdtPr', 'w:sdtEndPr']);

/** Replaces wrappers by what they hold, drops tracked deletions, and takes one branch of each alternative. */
export function unwrapped(nodes: XmlElement[]): XmlElement[] {
  return nodes.flatMap((node) => {
    if (TRANSPARENT.has(node.name)) return unwrapped(elements(node));
    if (node.name === 'mc:AlternateContent') return unwrapped(elements(chosenBranch(node)));
    return REMOVED.has(node.name) ? [] : node;
  });
}

export function contentOf(parent: XmlElement | undefined): XmlElement[] {
  return unwrapped(elements(parent));
}

/** Shapes and text boxes are read from the choice. For other extensions the fallback is what we understand. */
function chosenBranch(alternatives: XmlElement): XmlElement | undefined {
  const choice = child(alternatives, 'mc:Choice');
  const isUnderstood = /\b(wps|wpg|wpc|v)\b/.test(choice?.attributes.Requires ?? '');
  return isUnderstood ? choice : (child(alternatives, 'mc:Fallback') ?? choice);
}

export function isDeleted(properties: XmlElement | undefined): boolean {
  return Boolean(child(properties, 'w:del') ?? child(properties, 'w:moveFrom'));
}
