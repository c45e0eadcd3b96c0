// A record's parts as XML or HTML. Everything but the template's own markup is escaped here, and nowhere else.
import type { Metadata } from '../../model/metadata.js';
import { pageHead } from '../../writers/html/page.js';
import { XML_DECLARATION, xmlText } from '../../writers/xml-markup.js';
import { type BodyPiece, type ElementPart, elementPart, type Part } from './parts.js';

export type Body = () => AsyncIterable<BodyPiece>;

type Token = string | Extract<Part, { kind: 'body' }>;

const VOID_ELEMENT = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/i;
const CHUNK_CHARACTERS = 1 << 16;

function startOf({ name, attributes }: ElementPart): string {
  return `<${name}${attributes.map(([key, value]) => ` ${key}="${xmlText(value)}"`).join('')}`;
}

function isFilled(part: Part): boolean {
  return part.kind !== 'space' && !('text' in part && part.text === '');
}

/** `hasOwnRoot` says that the template is one element. Any other is put in a `<record>`. */
export function xmlOf(parts: Part[], hasOwnRoot: boolean, body: Body): AsyncIterable<string> {
  const [first] = parts.filter(isFilled);
  const tokens: Token[] = [XML_DECLARATION];
  addXml(hasOwnRoot && first ? first : elementPart('record', parts), '\n', tokens);
  tokens.push('\n');
  return withBody(tokens, body, ({ text }) => xmlText(text));
}

/** `indent` is the line break before this part. Inside running text there is none, since it would change the text. */
function addXml(part: Part, indent: string, tokens: Token[]): void {
  if (part.kind === 'body') tokens.push(part);
  else if (part.kind === 'image') tokens.push(part.isBare ? `"${part.url}"` : `<img src="${part.url}"/>`);
  else if (part.kind !== 'element')
    tokens.push(part.kind === 'space' && part.text.includes('\n') ? ' ' : xmlText(part.text));
  else {
    const filled = part.parts.filter(isFilled);
    const inner = indent && filled.every(({ kind }) => kind === 'element') ? `${indent}  ` : '';
    tokens.push(startOf(part), filled.length > 0 ? '>' : '/>');
    if (filled.length === 0) return;
    const running = part.parts.slice(part.parts.findIndex(isFilled), part.parts.findLastIndex(isFilled) + 1);
    for (const child of inner ? filled : running) {
      tokens.push(inner);
      addXml(child, inner, tokens);
    }
    tokens.push(`${inner && indent}</${part.name}>`);
  }
}

/** A template that has no `<html>` of its own is put in a plain page. */
export function htmlOf(parts: Part[], metadata: Metadata, body: Body): AsyncIterable<string> {
  const isWhole = parts.some((part) =>
    part.kind === 'element' ? /^html$/i.test(part.name) : part.kind === 'markup' && /<html/i.test(part.text),
  );
  const tokens: Token[] = [
    isWhole
      ? '<!DOCTYPE html>\n<meta charset="utf-8">'
      : `${pageHead({ ...metadata, author: undefined }, '', 'data: cid:')}\n<section>`,
  ];
  for (const part of parts) addHtml(part, false, tokens);
  tokens.push(isWhole ? '\n' : '</section>\n</body>\n</html>\n');
  return withBody(tokens, body, ({ text, html }, isRich) =>
    isRich && html !== undefined ? html : xmlText(text).replaceAll('\n', '<br>\n'),
  );
}

/** In a script or a style, HTML knows no entities. */
function addHtml(part: Part, isRaw: boolean, tokens: Token[]): void {
  if (part.kind === 'body') tokens.push(part);
  else if (part.kind === 'image') tokens.push(part.isBare ? `"${part.url}"` : `<img src="${part.url}" alt="">`);
  else if (part.kind !== 'element')
    tokens.push(
      part.kind === 'markup' || (isRaw && part.kind === 'text' && part.isOwn) ? part.text : xmlText(part.text),
    );
  else {
    tokens.push(`${startOf(part)}>`);
    for (const child of part.parts) addHtml(child, /^(script|style)$/i.test(part.name), tokens);
    if (!VOID_ELEMENT.test(part.name)) tokens.push(`</${part.name}>`);
  }
}

/** The body can be larger than memory, so it goes from its file piece by piece. */
async function* withBody(
  tokens: Token[],
  body: Body,
  write: (piece: BodyPiece, isRich: boolean) => string,
): AsyncGenerator<string> {
  let chunk = '';
  for (const token of tokens) {
    if (typeof token === 'string') chunk += token;
    if (typeof token === 'string' && chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
    if (typeof token !== 'string') for await (const piece of body()) yield write(piece, token.isRich);
  }
  yield chunk;
}
