import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NodeCompiler } from '@myriaddreamin/typst-ts-node-compiler';
import { FALLBACK_FAMILIES, fontsFolder, TEXT_FAMILIES } from '../../bytes/fonts.js';
import { DocumentError } from '../../model/errors.js';
import type { Metadata } from '../../model/metadata.js';
import type { Part } from './nodes.js';

/** Arimo has Hebrew and the most signs. The last two come with Typst. */
const FAMILIES = Object.fromEntries(
  TEXT_FAMILIES.map((family) => [
    family,
    [...new Set([family, 'Arimo', ...FALLBACK_FAMILIES, 'DejaVu Sans Mono', 'New Computer Modern Math'])],
  ]),
);

/** The only folder that Typst may read. The data and the pictures seem to lie in it. */
const WORKSPACE = fontsFolder;

let engine: { compiler: NodeCompiler; template: string } | undefined;

/** Gives a PDF. `files` are the pictures that the parts name. Throws DocumentError if they cannot be set. */
export function typeset(
  parts: Part[],
  files: ReadonlyMap<string, Buffer>,
  { title, subject, author }: Partial<Metadata>,
): Buffer {
  engine ??= {
    compiler: NodeCompiler.create({ workspace: WORKSPACE, fontArgs: [{ fontPaths: [fontsFolder] }] }),
    template: readFileSync(new URL('template.typ', import.meta.url), 'utf8'),
  };
  const { compiler, template } = engine;
  const about = { title: (title ?? subject)?.toWellFormed() ?? null, author: author ? [author.toWellFormed()] : [] };
  const data = Buffer.from(JSON.stringify({ ...about, families: FAMILIES, parts }));
  try {
    for (const [name, bytes] of [['data.json', data] as const, ...files])
      compiler.mapShadow(join(WORKSPACE, name), bytes);
    // In one call: a compiled document would keep its memory until the collector, which cannot see that, came by.
    return compiler.pdf({ mainFileContent: template }, { pdfTags: false });
  } catch {
    // Only this way does it tell why.
    const reason = compiler.compile({ mainFileContent: template }).takeError()?.shortDiagnostics[0]?.message;
    throw new DocumentError('damaged', `The typesetter failed (${String(reason ?? 'writing the PDF').slice(0, 200)}).`);
  } finally {
    compiler.resetShadow();
    compiler.evictCache(0);
  }
}
