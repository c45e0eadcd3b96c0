import { createDecoder } from '../bytes/encodings.js';
import { encodingByMark, NOT_IN_TEXT, unmarkedWideEncoding } from '../bytes/wide-encodings.js';
import { extensionOf, findFormat } from './formats.js';
import type { FormatId } from './table.js';

/** Control characters are a tenth of compressed or random bytes. Text has a stray one at most. */
const MOST_CONTROLS = 0.01;

/** The head as text, or nothing if it is binary. Only its ASCII is sure to be right, which is enough here. */
export function textOfHead(head: Buffer): string | undefined {
  const encoding = encodingByMark(head) ?? unmarkedWideEncoding(head);
  const decoded = encoding ? createDecoder(encoding).write(head) : head.toString('latin1');
  // Programs that write whole blocks pad the last with zeros.
  let end = decoded.length;
  while (end > 0 && decoded[end - 1] === '\0') end--;
  const text = decoded.slice(0, end);
  if (text === '') return decoded === '' ? text : undefined;
  const controls = (part: string) => part.match(NOT_IN_TEXT)?.length ?? 0;
  // Many binary formats are mostly text behind a short header.
  const hasBinaryHeader = controls(text.slice(0, 16)) > 0 || controls(text.slice(0, 512)) > 4;
  return hasBinaryHeader || controls(text) > Math.max(1, text.length * MOST_CONTROLS) ? undefined : text;
}

const PROLOG_ITEM = /\s*(?:<\?.*?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>)/isy;
const START_TAG = /\s*<(?:[\w.-]+:)?([\w.-]+)(?=[\s/>])[^>]*/y;
const PAGE_TAGS = /^(html|head|body|frameset)$/i;
const FRAGMENT_TAGS =
  /^(title|meta|link|script|style|base|div|p|h[1-6]|table|ul|ol|dl|br|hr|a|b|i|span|font|img|center|pre|form|iframe|section|article|main|header|nav|blockquote)$/i;

const OPENING_CHARACTERS = 16_384;
const JSON_START = /^\s*(\{\s*"[^"\n]*"\s*:|\[\s*\{\s*")/;
const JSON_LINES = /^\{.*\}[ \t]*\n\{"/;

export function textFormat(text: string, name: string): FormatId {
  const extension = extensionOf(name);
  const start = text.slice(0, OPENING_CHARACTERS).replace(/\r\n?/g, '\n');
  const named = findFormat(({ byName }, { extensions }) => byName && extensions.includes(extension));
  const isLines = JSON_LINES.test(start);
  // Where a name can tell a format, its opening counts only if the name says nothing: a README may open like a patch.
  const opened = findFormat(
    ({ opening, header, byName, isJson }) =>
      !(byName && named && !isJson) && !(isJson && isLines) && (opening ?? header)?.test(start),
  );
  const isJson = JSON_START.test(start) && !/^(txt|text|log)$/.test(extension);
  return (
    opened ?? markupFormat(text, extension, named) ?? named ?? (isJson ? (isLines ? 'json-lines' : 'json') : 'text')
  );
}

function markupFormat(text: string, extension: string, named: FormatId | undefined): FormatId | undefined {
  let position = 0;
  for (PROLOG_ITEM.lastIndex = 0; PROLOG_ITEM.test(text); ) position = PROLOG_ITEM.lastIndex;
  const prolog = text.slice(0, position);
  START_TAG.lastIndex = position;
  const [tag = '', root = ''] = START_TAG.exec(text) ?? [];
  const declaresXml = /^\s*<\?xml\s/.test(prolog);
  const namedHtml = /^[xs]?html?$/.test(extension);

  if (/^html$/i.test(root) || /<!DOCTYPE\s+html/i.test(prolog)) return /^xht(ml)?$/.test(extension) ? 'xhtml' : 'html';
  const dialect = findFormat(
    ({ xmlRoot, xmlRootTag, xmlHead }) =>
      root !== '' &&
      (xmlRoot instanceof RegExp ? xmlRoot.test(root) : xmlRoot === root) &&
      (xmlRootTag?.test(tag) ?? true) &&
      (xmlHead?.test(text) ?? true),
  );
  // A Markdown file may open with an inline <svg> or <math>.
  if (dialect && named !== 'markdown') return dialect;
  if (declaresXml && !namedHtml) return 'xml';
  // A README may open with a <div>, and a note may quote a tag: a fragment is HTML unless its name says otherwise.
  const opensLikeHtml = PAGE_TAGS.test(root) || FRAGMENT_TAGS.test(root);
  if (opensLikeHtml && !named && extension !== 'txt') return 'html';
  if (namedHtml && /<[a-z!]|&#?\w+;/i.test(text)) return 'html';
  if (extension === '' && /<html[\s>].*<(head|body)[\s>]/is.test(text.slice(0, 2048))) return 'html';
  const isUndeclaredXml =
    !named && extension !== 'txt' && root !== '' && (/\sxmlns[:=]/.test(tag) || closesRoot(text, root));
  return isUndeclaredXml ? 'xml' : undefined;
}

function closesRoot(text: string, root: string): boolean {
  return text.trimEnd().endsWith(`${root}>`) && text.includes('</');
}
