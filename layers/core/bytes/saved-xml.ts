// XML as people and careless programs save it, mended until a parser can take it.
import { decodeHTMLStrict } from 'entities';
import type { Warnings } from '../model/warnings.js';
import type { Source } from './source.js';
import { openText, type Text } from './text.js';
import { escapeXml, type Prefixes, parseXml } from './xml.js';
import { declaredXmlEncoding } from './xml-declaration.js';

const DOCTYPE = /<!DOCTYPE[^[>]*(?:\[(.*?)\]\s*)?>/s;
const ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')/g;
/** The start of a section that is not markup, a "<" that opens no tag, and an entity that is not XML's own. */
const TO_MEND = /<!\[CDATA\[|<!--|<(?![\p{L}_:/!?])|&(?!(?:amp|lt|gt|quot|apos);)([\w.-]{1,64});/gu;
const LONGEST_TOKEN = 70;
const LONGEST_ENTITY = 1000;

/** In whatever encoding it is. Entities are expanded one level deep, and none is fetched. */
export async function openSavedXml(source: Source, chosen: string | undefined, warnings: Warnings): Promise<Text> {
  const declared = declaredXmlEncoding(await source.read(0, 200));
  const { encoding, chunks } = await openText(source, { chosen, declared }, warnings);
  return { encoding, chunks: mended(chunks) };
}

/** The whole tree, as far as it goes. */
export async function parseSavedXml(
  source: Source,
  chosen: string | undefined,
  prefixes: Prefixes,
  warnings: Warnings,
) {
  const { encoding, chunks } = await openSavedXml(source, chosen, warnings);
  return { encoding, root: await parseXml(chunks, prefixes, warnings.keepingStartOf('the file')) };
}

async function* mended(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let mender: Mender | undefined;
  for await (const chunk of chunks) {
    const doctype = mender ? undefined : DOCTYPE.exec(chunk);
    const isProlog = doctype && !/<[\p{L}_]/u.test(chunk.slice(0, doctype.index).replace(/<!--.*?-->/gs, ''));
    mender ??= new Mender(isProlog ? (doctype[1] ?? '') : '');
    yield mender.add(isProlog ? chunk.replace(DOCTYPE, '') : chunk);
  }
  yield mender?.add('', true) ?? '';
}

class Mender {
  readonly #entities = new Map<string, string>();
  #held = '';
  /** What ends the comment or CDATA section that is open. */
  #closer = '';

  constructor(declarations: string) {
    for (const [, name = '', double, single = ''] of declarations.matchAll(ENTITY)) {
      const value = double ?? single;
      if (value.length <= LONGEST_ENTITY)
        this.#entities.set(name, value.includes('<') ? value : value.replaceAll('"', '&quot;'));
    }
  }

  add(chunk: string, isLast = false): string {
    const text = this.#held + chunk.replaceAll('\0', '');
    const safeEnd = isLast ? text.length : Math.max(0, text.length - LONGEST_TOKEN);
    let [result, at] = ['', 0];
    while (at < safeEnd) {
      let end: number;
      let replacement = '';
      let skipped = 0;
      if (this.#closer) {
        const found = text.indexOf(this.#closer, at);
        end = found < 0 ? safeEnd : found + this.#closer.length;
        if (found >= 0) this.#closer = '';
      } else {
        TO_MEND.lastIndex = at;
        const match = TO_MEND.exec(text);
        const isInReach = match && match.index < safeEnd;
        end = isInReach ? match.index : safeEnd;
        if (isInReach) [replacement, skipped] = [this.#mend(match[0], match[1]), match[0].length];
      }
      result += text.slice(at, end) + replacement;
      at = end + skipped;
    }
    this.#held = text.slice(at);
    return result;
  }

  #mend(token: string, entity: string | undefined): string {
    if (entity) return this.#entities.get(entity) ?? escapeXml(decodeHTMLStrict(token));
    if (token === '<') return '&lt;';
    this.#closer = token === '<!--' ? '-->' : ']]>';
    return token;
  }
}
