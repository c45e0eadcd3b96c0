import { Parser } from 'htmlparser2';
import { damaged } from '../model/errors.js';
import { createDecoder, type Decoder, isKnownEncoding } from './encodings.js';
import { asBuffer } from './source.js';
import { encodingByMark, unmarkedWideEncoding } from './wide-encodings.js';
import { declaredXmlEncoding } from './xml-declaration.js';

export interface XmlElement {
  /** With the prefix that the caller gave its namespace, whichever the producer chose. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: (XmlElement | string)[];
}

/** From namespace to the prefix wanted for it; '' for none. Unlisted namespaces keep the producer's prefix. */
export type Prefixes = ReadonlyMap<string, string>;

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Readers recurse into elements, and no real document nests a tenth as deep. */
const DEEPEST_NESTING = 1000;

/** Parses a whole document, and returns its root. No entity is expanded but XML's own five, and nothing is fetched. */
export async function parseXml(chunks: Chunks, prefixes: Prefixes): Promise<XmlElement> {
  let root: XmlElement | undefined;
  for await (const element of streamXml(chunks, prefixes, (parent) => parent === undefined)) root ??= element;
  if (!root) throw damaged('An XML part holds no element.');
  return root;
}

/**
 * Yields, and then forgets, each child of the elements that `isContainer` picks, so that memory follows the largest
 * child. If the XML breaks off, what was read is yielded before the error.
 */
export async function* streamXml(
  chunks: Chunks,
  prefixes: Prefixes,
  isContainer: (parentName: string | undefined) => boolean,
): AsyncGenerator<XmlElement> {
  const open: { element: XmlElement; scope: Scope }[] = [];
  const finished: XmlElement[] = [];
  const outermost = new Scope(prefixes, new Map());
  let foundContainer = isContainer(undefined);
  const parser = new Parser(
    {
      onopentag(tag, written) {
        if (open.length >= DEEPEST_NESTING) throw damaged(`An XML part nests more than ${DEEPEST_NESTING} deep.`);
        const parent = open.at(-1);
        const scope = (parent?.scope ?? outermost).within(written);
        const attributes: XmlElement['attributes'] = {};
        for (const key in written) attributes[key.includes(':') ? scope.rename(key) : key] = written[key];
        const element = { name: scope.rename(tag), attributes, children: [] };
        if (parent && !isContainer(parent.element.name)) parent.element.children.push(element);
        foundContainer ||= isContainer(element.name);
        open.push({ element, scope });
      },
      ontext(text) {
        const parent = open.at(-1)?.element;
        if (parent && !isContainer(parent.name)) parent.children.push(text);
      },
      onclosetag() {
        const closed = open.pop();
        if (closed && isContainer(open.at(-1)?.element.name)) finished.push(closed.element);
      },
    },
    { xmlMode: true },
  );

  let decoder: Decoder | undefined;
  let fault: unknown;
  try {
    for await (const chunk of chunks) {
      decoder ??= createDecoder(xmlEncoding(asBuffer(chunk)));
      parser.write(decoder.write(asBuffer(chunk)));
      yield* finished.splice(0);
    }
    if (open.length > 0) fault = damaged('An XML part breaks off before its end.');
    else if (!foundContainer) fault = damaged('An XML part does not hold what it should.');
  } catch (error) {
    fault = error;
  }
  if (open.length < DEEPEST_NESTING) parser.end();
  yield* finished;
  if (fault) throw fault;
}

function xmlEncoding(head: Buffer): string {
  const wide = encodingByMark(head) ?? (head.subarray(0, 4).includes(0) ? unmarkedWideEncoding(head) : undefined);
  const declared = declaredXmlEncoding(head);
  return wide ?? (declared && !/^utf/i.test(declared) && isKnownEncoding(declared) ? declared : 'utf-8');
}

/** The namespace declarations in force at an element. htmlparser2 knows nothing of them. */
class Scope {
  readonly #renamed = new Map<string, string>();

  constructor(
    private readonly prefixes: Prefixes,
    private readonly namespaces: ReadonlyMap<string, string>,
  ) {}

  within(attributes: Record<string, string>): Scope {
    let namespaces: Map<string, string> | undefined;
    for (const key in attributes) {
      if (key !== 'xmlns' && !key.startsWith('xmlns:')) continue;
      namespaces ??= new Map(this.namespaces);
      namespaces.set(key.slice('xmlns:'.length), attributes[key] ?? '');
    }
    return namespaces ? new Scope(this.prefixes, namespaces) : this;
  }

  rename(written: string): string {
    let name = this.#renamed.get(written);
    if (name === undefined) {
      const colon = written.indexOf(':');
      const wanted = this.prefixes.get(this.namespaces.get(written.slice(0, Math.max(0, colon))) ?? '');
      name = wanted === undefined ? written : `${wanted && `${wanted}:`}${written.slice(colon + 1)}`;
      this.#renamed.set(written, name);
    }
    return name;
  }
}

export function elements(parent: XmlElement | undefined, name?: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (node): node is XmlElement => typeof node !== 'string' && (name === undefined || node.name === name),
  );
}

export function child(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((node): node is XmlElement => typeof node !== 'string' && node.name === name);
}

/** The elements of that name at any depth, but not those inside another of them. */
export function descendants(parent: XmlElement | undefined, name: string): XmlElement[] {
  return elements(parent).flatMap((element) => (element.name === name ? [element] : descendants(element, name)));
}

export function textIn(element: XmlElement | undefined): string {
  return element?.children.map((node) => (typeof node === 'string' ? node : textIn(node))).join('') ?? '';
}
