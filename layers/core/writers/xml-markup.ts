import type { Attributes } from './html/markup.js';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
  '\r': '&#13;',
};

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** Safe in text and in a quoted attribute. What XML forbids becomes U+FFFD, one for one, so offsets still hold. */
export function xmlText(text: string): string {
  return text.replace(/[&<>"'\0-\x08\x0b-\x1f\ufffe\uffff]/g, (sign) => ENTITIES[sign] ?? '\ufffd');
}

/** A parser would turn a tab or a line break in an attribute into a space. */
export function xmlAttribute(text: string): string {
  return xmlText(text).replace(/[\t\n]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export type XmlAttributes = Record<string, Attributes[string] | true>;

function opening(name: string, attributes: XmlAttributes): string {
  let written = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined && value !== false)
      written += ` ${key}="${typeof value === 'string' ? xmlAttribute(value) : value}"`;
  }
  return written;
}

export function xmlStart(name: string, attributes: XmlAttributes = {}): string {
  return `${opening(name, attributes)}>`;
}

/** `content` is markup already. */
export function xmlNode(name: string, attributes: XmlAttributes, content = ''): string {
  return opening(name, attributes) + (content ? `>${content}</${name}>` : '/>');
}
