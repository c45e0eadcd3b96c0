import type { Redactor } from '../../annotate/redactor.js';

/** What a template makes, before it is written as XML or HTML. */
export type Part =
  | ElementPart
  /** Escaped when it is written, unless it is the template's own and lies in a script or a style. */
  | { kind: 'text'; text: string; isOwn?: boolean }
  /** The template's own white space, which may give way to indentation. */
  | { kind: 'space'; text: string }
  /** The template's own CDATA, which HTML gets as it is. */
  | { kind: 'markup'; text: string }
  | { kind: 'body'; isRich: boolean }
  | { kind: 'image'; url: string; isBare: boolean };

export interface ElementPart {
  kind: 'element';
  name: string;
  attributes: [name: string, value: string][];
  parts: Part[];
}

export function elementPart(name: string, parts: Part[] = [], attributes: ElementPart['attributes'] = []): ElementPart {
  return { kind: 'element', name, attributes, parts };
}

export function textPart(text: string): Part {
  return { kind: 'text', text };
}

/** A template and a graph have texts of their own. The body is redacted already. */
export function redactedPart(part: Part, redactor: Redactor): Part {
  if (part.kind === 'text') return { ...part, text: redactor.text(part.text) };
  if (part.kind === 'markup') return { ...part, text: redactor.markup(part.text) };
  if (part.kind !== 'element') return part;
  const attributes = part.attributes.map(([name, value]): [string, string] => [name, redactor.text(value)]);
  return { ...part, attributes, parts: part.parts.map((inner) => redactedPart(inner, redactor)) };
}

/** A line of the file in which convert leaves a document's body. */
export interface BodyPiece {
  text: string;
  html?: string | undefined;
}
