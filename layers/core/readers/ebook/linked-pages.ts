// A book or a help file: HTML pages that link to each other and to pictures by their paths.
import { posix } from 'node:path';
import { bytesSource } from '../../bytes/source.js';
import { inPieces } from '../../model/building.js';
import type { Section } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import type { Warnings } from '../../model/warnings.js';
import { readPage } from '../html/html.js';

export interface Files {
  has(path: string): boolean;
  read(path: string): Promise<Buffer>;
}

/** The path that `address` leads to from the file `from`, or nothing if it leads outside. */
export function pathFrom(from: string, address: string): string | undefined {
  if (/^([a-z][\w+.-]*:|\/\/)/i.test(address)) return undefined;
  const written = address.replace(/[#?].*/s, '').replaceAll('\\', '/');
  const path = written ? posix.resolve(posix.dirname(`/${from}`), written).slice(1) : from;
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** A section for each page. A damaged page costs only itself. */
export async function* pageSections(
  paths: string[],
  files: Files,
  settings: Settings,
  warnings: Warnings,
): AsyncGenerator<Section> {
  const names = new Map(paths.map((path, index) => [path.toLowerCase(), `part-${index + 1}`]));
  for (const path of paths) {
    const own = names.get(path.toLowerCase()) ?? '';
    const page = await warnings.sparing(`The page ${path}`, async () =>
      readPage(bytesSource(await files.read(path)), settings, warnings, {
        anchor: (id) => `${own}-${id}`,
        link(address) {
          const name = names.get(pathFrom(path, address)?.toLowerCase() ?? '');
          const id = /#(.+)/.exec(address)?.[1];
          return name ? `#${name}${id ? `-${id}` : ''}` : address;
        },
        pictures(address) {
          const picture = pathFrom(path, address);
          return picture && files.has(picture) ? () => files.read(picture) : undefined;
        },
      }),
    );
    const [first] = page?.blocks ?? [];
    if (!page || !first) continue;
    first.anchors = [own, ...(first.anchors ?? [])];
    const { title } = page.metadata;
    for (const piece of inPieces('body', page.blocks))
      yield title && !piece.continues ? { ...piece, name: title } : piece;
  }
}
