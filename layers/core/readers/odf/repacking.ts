// An OpenDocument file inside another is a folder or an element. As a child it needs to be a file.
import type { XmlElement } from '../../bytes/xml.js';
import { NAMESPACES } from './namespaces.js';
import type { OdfPackage } from './package.js';

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function flatDocument(root: XmlElement): Buffer {
  const namespaces = new Map<string, string>();
  const declared = (name: string) => {
    const prefix = /^(?!xml:)(.+):/.exec(name)?.[1];
    if (prefix) namespaces.set(prefix, NAMESPACES.get(prefix) ?? `urn:unknown:${prefix}`);
    return name;
  };
  const attributesOf = ({ attributes }: XmlElement) =>
    Object.entries(attributes)
      .map(([key, value = '']) => (key.startsWith('xmlns') ? '' : ` ${declared(key)}="${escaped(value)}"`))
      .join('');
  const contentOf = ({ children }: XmlElement): string =>
    children
      .map((node) =>
        typeof node === 'string'
          ? escaped(node)
          : `<${declared(node.name)}${attributesOf(node)}>${contentOf(node)}</${node.name}>`,
      )
      .join('');
  const [name, attributes, content] = [declared(root.name), attributesOf(root), contentOf(root)];
  const declarations = [...namespaces]
    .map(([prefix, namespace]) => ` xmlns:${prefix}="${escaped(namespace)}"`)
    .join('');
  return Buffer.from(
    `<?xml version="1.0" encoding="UTF-8"?>\n<${name}${declarations}${attributes}>${content}</${name}>\n`,
  );
}

/** The first moment that a zip can name, so that the bytes are the same on every run and in every time zone. */
const FIXED_TIME = 0x210000;

export async function packedFolder(pack: OdfPackage, folder: string): Promise<Buffer> {
  const { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } = await import('@zip.js/zip.js');
  const options = {
    useWebWorkers: false,
    level: 0,
    dataDescriptor: false,
    extendedTimestamp: false,
    rawLastModDate: FIXED_TIME,
  };
  const zip = new ZipWriter(new Uint8ArrayWriter(), options);
  const add = (name: string, bytes: Buffer) => zip.add(name, new Uint8ArrayReader(new Uint8Array(bytes)));
  const listed = (path: string, type: string) =>
    `<manifest:file-entry manifest:full-path="${escaped(path)}" manifest:media-type="${escaped(type)}"/>`;

  const mediaType = pack.mediaTypeOf(`${folder}/`);
  await add('mimetype', Buffer.from(mediaType));
  let entries = listed('/', mediaType);
  for (const name of pack.names.filter((one) => one.startsWith(`${folder}/`))) {
    const inner = name.slice(folder.length + 1);
    await add(inner, await pack.bytes(name));
    if (inner.endsWith('/content.xml'))
      entries += listed(inner.slice(0, -'content.xml'.length), pack.mediaTypeOf(name.slice(0, -'content.xml'.length)));
    entries += listed(inner, pack.mediaTypeOf(name));
  }
  await add(
    'META-INF/manifest.xml',
    Buffer.from(`<manifest:manifest xmlns:manifest="${NAMESPACES.get('manifest')}">${entries}</manifest:manifest>`),
  );
  return Buffer.from(await zip.close());
}
