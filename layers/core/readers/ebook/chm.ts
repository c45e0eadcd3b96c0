// Compiled HTML help. 7-Zip unpacks it, and its pages are read in the order of its table of contents.
import { decodeHTML } from 'entities';
import { codePageOfLanguage, decodeCodePage } from '../../bytes/code-pages.js';
import { Cursor } from '../../bytes/cursor.js';
import { concatenate, type Source } from '../../bytes/source.js';
import { unpack } from '../../containers/seven-zip/archive.js';
import type { Document } from '../../model/document.js';
import { damaged, limitExceeded } from '../../model/errors.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { byNumberedName } from '../office/office-file.js';
import { pageSections, pathFrom } from './linked-pages.js';

const PAGE = /\.(x?html?|txt)$/i;
/** What the viewer itself needs: indexes, styles, scripts and pictures. */
const FURNITURE = /^_?[#$]|\.(hh[ckp]|css|js|vbs|htc|gif|jpe?g|png|bmp|ico|svg|wmf|brs|glo|lng)$/i;
const SYSTEM = { defaultTopic: 2, title: 3, locale: 4 };

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const files = await unpacked(source, settings, warnings);
  const bytesAt = (path: string) => files.get(path.toLowerCase())?.bytes;
  const names = [...files.values()].map(({ name }) => name);
  const system = systemFields(bytesAt('#SYSTEM'));
  const locale = system.get(SYSTEM.locale);
  const codePage = codePageOfLanguage(locale && locale.length >= 4 ? locale.readUInt32LE() : 0);
  const text = (bytes: Buffer | undefined) => decodeCodePage(bytes ?? Buffer.alloc(0), codePage).replace(/\0.*/s, '');

  const listed = names
    .filter((name) => /\.hhc$/i.test(name))
    .flatMap((name) =>
      [...text(bytesAt(name)).matchAll(/name="Local"\s+value="([^"]*)"/gi)].map(
        ([, address = '']) => pathFrom(name, decodeHTML(address)) ?? '',
      ),
    );
  const wanted = [...listed, text(system.get(SYSTEM.defaultTopic)), ...names.toSorted(byNumberedName)];
  const pages = [...new Set(wanted.flatMap((path) => (PAGE.test(path) && files.get(path.toLowerCase())?.name) || []))];
  const attached = [...files.values()].filter(({ name }) => !PAGE.test(name) && !FURNITURE.test(name));
  const reading = {
    has: (path: string) => files.has(path.toLowerCase()),
    read: async (path: string) => bytesAt(path) as Buffer,
  };
  return {
    metadata: withoutBlanks({ title: text(system.get(SYSTEM.title)), custom: {} }),
    warnings,
    sections: pageSections(pages, reading, settings, warnings),
    members: attached.map(({ name, bytes }) => ({ name, size: bytes.length, content: () => [bytes] })),
  };
}

/** All at once, since the pages share one compressed stream and are wanted in another order. */
async function unpacked(source: Source, settings: Settings, warnings: Warnings) {
  const files = new Map<string, { name: string; bytes: Buffer }>();
  const releases: (() => Promise<void>)[] = [];
  const unpacking = {
    format: 'chm',
    settings,
    warnings,
    metadata: { custom: {} },
    onClose: releases.push.bind(releases),
  } as const;
  let total = 0;
  try {
    for await (const entry of unpack(source, unpacking)) {
      // Folders are listed as empty files.
      if (entry.kind !== 'file' || entry.size === 0) continue;
      total += entry.size ?? 0;
      if (total > settings.limits.unpackedBytes)
        throw limitExceeded('The help file unpacks to too many bytes.', 'unpackedBytes');
      const bytes = await warnings.sparing(entry.name, () => concatenate(entry.content()));
      if (bytes) files.set(entry.name.toLowerCase(), { name: entry.name, bytes });
    }
  } finally {
    for (const release of releases) await release();
  }
  if (files.size === 0) throw damaged('The help file holds no pages.');
  return files;
}

function systemFields(bytes: Buffer = Buffer.alloc(0)): Map<number, Buffer> {
  const fields = new Map<number, Buffer>();
  for (const cursor = new Cursor(bytes, 4); cursor.left >= 4; ) {
    fields.set(cursor.u16(), cursor.bytes(Math.min(cursor.u16(), cursor.left)));
  }
  return fields;
}
