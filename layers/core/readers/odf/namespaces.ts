import type { Prefixes } from '../../bytes/xml.js';

const OASIS = 'urn:oasis:names:tc:opendocument:xmlns';
const OPENOFFICE_1 = 'http://openoffice.org/2000';

const VOCABULARIES = Object.entries({
  office: 'office',
  style: 'style',
  text: 'text',
  table: 'table',
  draw: 'drawing',
  presentation: 'presentation',
  chart: 'chart',
  config: 'config',
  form: 'form',
  meta: 'meta',
  number: 'datastyle',
});

/** OpenDocument's, by our prefix. */
export const NAMESPACES = new Map([
  ...VOCABULARIES.map(([prefix, name]) => [prefix, `${OASIS}:${name}:1.0`] as const),
  ['fo', `${OASIS}:xsl-fo-compatible:1.0`],
  ['svg', `${OASIS}:svg-compatible:1.0`],
  ['manifest', `${OASIS}:manifest:1.0`],
  ['xlink', 'http://www.w3.org/1999/xlink'],
  ['dc', 'http://purl.org/dc/elements/1.1/'],
  ['math', 'http://www.w3.org/1998/Math/MathML'],
  ['loext', 'urn:org:documentfoundation:names:experimental:office:xmlns:loext:1.0'],
  ['officeooo', 'http://openoffice.org/2009/office'],
]);

/** OpenOffice 1 has nearly the same elements, in namespaces of its own. */
export const PREFIXES: Prefixes = new Map([
  ...[...NAMESPACES].map(([prefix, namespace]) => [namespace, prefix] as const),
  ...VOCABULARIES.map(([prefix, name]) => [`${OPENOFFICE_1}/${name}`, prefix] as const),
  ['http://www.w3.org/1999/XSL/Format', 'fo'],
  ['http://www.w3.org/2000/svg', 'svg'],
  ['http://openoffice.org/2001/manifest', 'manifest'],
]);
