// Safari's web archive: a page, its pictures, and an archive of the same kind for each of its frames.
import { type PlistValue, parsePropertyList } from '../../bytes/property-list.js';
import { bytesSource, readAll, type Source } from '../../bytes/source.js';
import { inPieces } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import { damaged } from '../../model/errors.js';
import type { Member } from '../../model/member.js';
import { type Metadata, withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { readPage } from './html.js';

const field = (value: PlistValue | undefined, key: string) => (value instanceof Map ? value.get(key) : undefined);
const listIn = (archive: PlistValue, key: string) => [field(archive, key) ?? []].flat();

function resourceOf(value: PlistValue | undefined) {
  const [data, address, type, encoding] = ['Data', 'URL', 'MIMEType', 'TextEncodingName'].map((key) =>
    field(value, `WebResource${key}`),
  );
  return Buffer.isBuffer(data)
    ? { data, address: `${address ?? ''}`, type: `${type ?? 'text/html'}`, encoding: `${encoding ?? ''}` }
    : undefined;
}

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const members: Member[] = [];
  const pages: { metadata: Metadata; blocks: Block[] }[] = [];
  const archives = [parsePropertyList(await readAll(source))];
  for (const archive of archives) {
    archives.push(...listIn(archive, 'WebSubframeArchives'));
    const main = resourceOf(field(archive, 'WebMainResource'));
    if (!main) throw damaged('The web archive holds no page.');
    if (!/html/.test(main.type)) {
      members.push({ name: /([^/?#]+)\/?([?#].*)?$/.exec(main.address)?.[1] ?? 'page', content: () => [main.data] });
      continue;
    }
    const absolute = (address: string) =>
      URL.canParse(address, main.address) ? new URL(address, main.address).href : address;
    const resources = new Map(
      listIn(archive, 'WebSubresources')
        .map(resourceOf)
        .map((one) => [one?.address, one?.data]),
    );
    const { metadata, blocks } = await readPage(bytesSource(main.data), settings, warnings, {
      served: main.encoding || undefined,
      link: (address) => (address.startsWith('#') ? address : absolute(address)),
      pictures(address) {
        const data = resources.get(absolute(address));
        return data && (async () => data);
      },
    });
    pages.push({ metadata: withoutBlanks({ ...metadata, identifier: main.address }), blocks });
  }
  return {
    metadata: pages[0]?.metadata ?? { custom: {} },
    warnings,
    sections: inPieces(
      'body',
      pages.flatMap(({ blocks }) => blocks),
    ),
    members,
  };
}
