// What `w:pPr` and `w:rPr` say. Only what is set has a key, so that layers can be spread over each other.
import { elements, type XmlElement } from '../../../bytes/xml.js';
import type { StyleChanges } from '../../../model/building.js';
import { hexColor } from '../../../model/colors.js';
import type { Alignment } from '../../../model/document.js';
import { pointsOf } from '../../../model/units.js';
import type { ParagraphFormat } from '../../flow/paragraphs.js';
import type { Theme } from '../../office/drawing/theme.js';
import { paletteColor } from '../conventions.js';
import { isSwitchedOn, lengthOf, numberSetting, setting, shadingOf } from './markup.js';

export interface WordParagraph extends ParagraphFormat {
  listId?: string;
  listLevel?: number;
}

const ALIGNMENTS = new Map<string | undefined, Alignment>([
  ['center', 'center'],
  ['right', 'right'],
  ['end', 'right'],
  ['both', 'justify'],
  ['distribute', 'justify'],
]);

export function paragraphFormat(properties: XmlElement | undefined): WordParagraph {
  const format: WordParagraph = {};
  for (const property of elements(properties)) {
    const { name, attributes } = property;
    if (name === 'w:outlineLvl') format.outlineLevel = Number(attributes['w:val']);
    else if (name === 'w:jc') format.align = ALIGNMENTS.get(attributes['w:val']) ?? 'left';
    else if (name === 'w:bidi') format.rightToLeft = isSwitchedOn(property);
    else if (name === 'w:shd') format.background = shadingOf(property);
    else if (name === 'w:framePr') format.isDropCap = /^(drop|margin)$/.test(attributes['w:dropCap'] ?? '');
    else if (name === 'w:ind') Object.assign(format, indents(attributes));
    else if (name === 'w:numPr') {
      const [listId, listLevel] = [setting(property, 'w:numId'), numberSetting(property, 'w:ilvl')];
      if (listId !== undefined) format.listId = listId;
      if (listLevel !== undefined) format.listLevel = listLevel;
    }
  }
  return format;
}

function indents(attributes: XmlElement['attributes']): ParagraphFormat {
  const indent = lengthOf(attributes['w:left'] ?? attributes['w:start']);
  const hanging = lengthOf(attributes['w:hanging']);
  const firstLineIndent = hanging ? -hanging : lengthOf(attributes['w:firstLine']);
  return { ...(indent !== undefined && { indent }), ...(firstLineIndent !== undefined && { firstLineIndent }) };
}

const TOGGLES = new Map<string, 'bold' | 'italic' | 'underline' | 'strike' | 'hidden'>([
  ['w:b', 'bold'],
  ['w:i', 'italic'],
  ['w:u', 'underline'],
  ['w:strike', 'strike'],
  ['w:vanish', 'hidden'],
]);

export function runFormat(properties: XmlElement | undefined, theme: Theme): StyleChanges {
  const style: StyleChanges = {};
  for (const property of elements(properties)) {
    const { name, attributes } = property;
    const value = attributes['w:val'] ?? '';
    const key = TOGGLES.get(name);
    if (key) style[key] = isSwitchedOn(property);
    else if (name === 'w:dstrike' && isSwitchedOn(property)) style.strike = true;
    else if (name === 'w:caps') style.capitals = isSwitchedOn(property) && 'all';
    else if (name === 'w:smallCaps') style.capitals ||= isSwitchedOn(property) && 'small';
    else if (name === 'w:vertAlign') style.script = value === 'superscript' ? 'super' : value === 'subscript' && 'sub';
    else if (name === 'w:sz') style.size = pointsOf(value, 2) ?? false;
    else if (name === 'w:color') style.color = hexColor(value) ?? false;
    else if (name === 'w:highlight') style.background = paletteColor(value) ?? false;
    else if (name === 'w:shd') style.background ||= shadingOf(property) ?? false;
    else if (name === 'w:rFonts') {
      const role = attributes['w:asciiTheme'];
      const font = (role && theme.font(role.startsWith('major') ? 'major' : 'minor')) || attributes['w:ascii'];
      if (font) style.font = font;
    }
  }
  return style;
}
