// The word processor of Microsoft Works.

import { isCompoundFile, openCompoundFile } from '../../bytes/compound-file.js';
import { legacyText } from '../../bytes/legacy-text.js';
import { readAll, type Source } from '../../bytes/source.js';
import type { Document } from '../../model/document.js';
import { damaged, unsupported } from '../../model/errors.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';
import { SideText } from '../flow/side-text.js';
import { embeddedMembers } from '../office/embedded.js';
import { warnOfUnreadPictures } from '../office/notices.js';
import { oleProperties } from '../office/ole-properties.js';
import { quillStories, type Story, storyBlocks } from '../publishing/quill.js';

const STORY = { body: 1, header: 6, footer: 7 };
const OBJECT_MARK = '\ufffc';
/** Until version 4 the header says where the page's header, its footer and the body begin, and where the body ends. */
const LIMITS_AT = 0x1a;
const TEXT_START = 0x100;
const LAST_VERSION_FOR_DOS = 2;

export async function read(source: Source, settings: Settings): Promise<Document> {
  const warnings = new Warnings();
  const file = await readAll(source);
  const root = isCompoundFile(file) ? await openCompoundFile(file, warnings) : undefined;
  const quill = await root?.stream('CONTENTS');
  const stories = quill
    ? quillStories(quill)
    : await olderStories((await root?.requiredStream('MN0')) ?? file, settings, warnings);
  const side = new SideText(warnings);
  const body = stories.flatMap(({ kind, text }) => {
    if (kind !== STORY.header && kind !== STORY.footer) return storyBlocks(text);
    side.addMargin(kind === STORY.header ? 'header' : 'footer', storyBlocks(text));
    return [];
  });
  const objects = [root, root?.storage('MatOST')]
    .flatMap((parent) => [...(parent?.storages.values() ?? [])])
    .filter(({ name }) => /Object/.test(name));
  const placed = stories.reduce((count, { text }) => count + text.split(OBJECT_MARK).length - 1, 0);
  if (placed > objects.length) warnOfUnreadPictures(warnings);
  return {
    metadata: root ? await oleProperties(root, warnings) : { custom: {} },
    warnings,
    sections: side.around(body),
    members: embeddedMembers(
      objects.map((storage) => ({ name: storage.name, load: async () => storage })),
      warnings,
    ),
  };
}

async function olderStories(stream: Buffer, { encoding }: Settings, warnings: Warnings): Promise<Story[]> {
  if (stream[1] !== 0xfe) throw unsupported('This part of Works has no reader. Save it as RTF or CSV.');
  const end = stream.readUInt32LE(LIMITS_AT + 12);
  if (end < TEXT_START) throw damaged('The document does not say where its text ends.');
  if (end > stream.length) warnings.add('damaged-part', 'The document is cut short.');
  const [footerStart = 0, bodyStart = 0] = [4, 8].map((at) =>
    Math.min(end, Math.max(TEXT_START, stream.readUInt32LE(LIMITS_AT + at))),
  );
  const usual = stream.readUInt8() <= LAST_VERSION_FOR_DOS ? 'cp850' : 'windows-1252';
  const { decode } = await legacyText([stream.subarray(TEXT_START, end)], { chosen: encoding, usual }, warnings);
  const text = (from: number, to: number) =>
    decode(stream.subarray(from, to)).replaceAll('\x11', '-').replaceAll('\x12', '\xa0');
  return [
    { kind: STORY.header, text: text(TEXT_START, footerStart) },
    { kind: STORY.footer, text: text(footerStart, bodyStart) },
    { kind: STORY.body, text: text(Math.max(footerStart, bodyStart), end) },
  ];
}
