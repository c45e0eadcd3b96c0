// Pictures, embedded objects and equations.
import { WESTERN } from '../../../bytes/code-pages.js';
import { isCompoundFile, openCompoundFile } from '../../../bytes/compound-file.js';
import { type XmlElement, xmlElement } from '../../../bytes/xml.js';
import type { Picture } from '../../../model/document.js';
import { asDamage } from '../../../model/errors.js';
import type { Formula } from '../../../model/formula.js';
import { withoutBlanks } from '../../../model/metadata.js';
import { rounded, TWIPS_IN_A_POINT } from '../../../model/units.js';
import { equationOfObject } from '../../math/equation-editor.js';
import { bitmapFile } from '../../office/art/pictures.js';
import { dataOfOle1, type EmbeddedObject, nativeFile } from '../../office/embedded.js';
import type { RtfHeader } from './header.js';
import { bytesIn, type Group, groupsBelow, groupsIn, isGroup, isWord, valueIn } from './syntax.js';

/** The value of a shape's or a picture's named property. */
export function shapeProperty(shape: Group | undefined, name: string, header: RtfHeader): Group | undefined {
  const property = groupsIn(shape, 'sp').find((one) => header.textOf(groupsIn(one, 'sn')[0]).trim() === name);
  return groupsIn(property, 'sv')[0];
}

/** `shape` is the one that the picture fills, if it floats. */
export function pictureOf(group: Group, header: RtfHeader, shape = groupsIn(group, 'picprop')[0]): Picture {
  const side = (length: string, scale: string) =>
    rounded(((valueIn(group, length) ?? Number.NaN) * (valueIn(group, scale) ?? 100)) / 100 / TWIPS_IN_A_POINT);
  const load = async () => {
    try {
      return valueIn(group, 'dibitmap') === undefined ? bytesIn(group) : bitmapFile(bytesIn(group));
    } catch (error) {
      throw asDamage(error, 'picture');
    }
  };
  const description = header.textOf(shapeProperty(shape, 'wzDescription', header)).trim();
  return withoutBlanks({
    description,
    width: side('picwgoal', 'picscalex'),
    height: side('pichgoal', 'picscaley'),
    load,
  });
}

function objectData(object: Group): Buffer | undefined {
  const [data] = groupsBelow(object, 'objdata');
  return data && dataOfOle1(bytesIn(data));
}

export function embeddedObject(object: Group, number: number, header: RtfHeader): EmbeddedObject {
  const [preview] = groupsBelow(object, 'pict');
  const { codePage = WESTERN } = header;
  const load = async () => {
    const data = objectData(object);
    return !data || isCompoundFile(data) ? data : nativeFile(data, codePage);
  };
  return { name: `object${number}`, codePage, preview: preview && pictureOf(preview, header), load };
}

export async function equationOf(object: Group, header: RtfHeader): Promise<Formula | undefined> {
  const data = /^\s*Equation/.test(header.textOf(groupsIn(object, 'objclass')[0])) ? objectData(object) : undefined;
  return data && isCompoundFile(data) ? equationOfObject(await openCompoundFile(data)) : undefined;
}

const MATH_VALUES = /^m(chr|begChr|endChr|sepChr|type|pos|limLoc)$/;

/** RTF writes Office Math with a group for each of its XML elements. */
export function mathElements(group: Group, header: RtfHeader): XmlElement[] {
  if (group.name === 'mmathPict') return [];
  if (MATH_VALUES.test(group.name))
    return [xmlElement(`m:${group.name.slice(1)}`, { 'm:val': header.textOf(group).trim() })];
  const isPlain = valueIn(group, 'mnor') || valueIn(group, 'msty') === 0;
  const properties = xmlElement('m:rPr', {}, isPlain ? [xmlElement('m:nor')] : []);
  const children = group.nodes.flatMap((node) => {
    if (isGroup(node)) return mathElements(node, header);
    return isWord(node)
      ? []
      : xmlElement('m:r', {}, [properties, xmlElement('m:t', {}, [header.textOf({ ...group, nodes: [node] })])]);
  });
  return /^m(?!r$)/.test(group.name) ? [xmlElement(`m:${group.name.slice(1)}`, {}, children)] : children;
}
