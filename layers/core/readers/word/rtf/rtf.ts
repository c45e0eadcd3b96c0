import { isAscii, isUtf8 } from 'node:buffer';
import { decode } from '../../../bytes/encodings.js';
import { readAll, type Source } from '../../../bytes/source.js';
import { encodingByMark, unmarkedWideEncoding } from '../../../bytes/wide-encodings.js';
import type { Document, Font } from '../../../model/document.js';
import type { Metadata } from '../../../model/metadata.js';
import type { Settings } from '../../../model/options.js';
import { TWIPS_IN_A_POINT } from '../../../model/units.js';
import { Warnings } from '../../../model/warnings.js';
import { SideText } from '../../flow/side-text.js';
import { embeddedMembers } from '../../office/embedded.js';
import { RtfHeader } from './header.js';
import { RtfLists } from './lists.js';
import { equationOf } from './objects.js';
import { propertiesIn } from './properties.js';
import type { State } from './state.js';
import { type Rtf, Story } from './story.js';
import { groupsBelow, isGroup, isWord, parseRtf, type Word } from './syntax.js';

/** `warnings` is for RTF inside another format, such as a mail's body. */
export async function read(source: Source, settings: Settings, warnings = new Warnings()): Promise<Document> {
  const bytes = withUnicodeEscaped(await readAll(source));
  const metadata: Metadata = { custom: {} };
  const fonts = new Map<string, Font>();
  const header = new RtfHeader(settings.encoding);
  const lists = new RtfLists(header, warnings);
  const side = new SideText(warnings);
  const rtf: Rtf = {
    header,
    lists,
    side,
    mode: settings.revisions,
    objects: [],
    equations: new WeakMap(),
    readSetting(group) {
      const properties = propertiesIn(group, header);
      Object.assign(metadata, properties);
      return Boolean(properties) || header.readGroup(group) || lists.readGroup(group);
    },
  };

  const body = new Story(rtf);
  const mayHaveEquations = bytes.includes('Equation');
  async function* steps() {
    const state: State = { character: {}, paragraph: {} };
    try {
      for (const node of parseRtf(bytes, warnings)) {
        if (isWord(node)) {
          header.readWord(node);
          readPageSetting(node, side);
        }
        for (const object of mayHaveEquations && isGroup(node)
          ? groupsBelow({ ...node, nodes: [node] }, 'object')
          : []) {
          const formula = await warnings.sparing('An equation', () => equationOf(object, header));
          if (formula) rtf.equations.set(object, formula);
        }
        body.read(node, state);
        if (isGroup(node) || (isWord(node) && node.word === 'par')) yield;
      }
    } finally {
      body.end(state);
    }
    for (const { name } of header.fonts.values()) if (name) fonts.set(name, { name, embedded: false });
  }
  return {
    metadata,
    warnings,
    fonts,
    sections: side.sections(body.tables.outermost, steps()),
    members: embeddedMembers(rtf.objects, warnings),
  };
}

/** RTF is meant to be bytes of a code page, but scripts and text editors save it as UTF-8 or UTF-16. */
function withUnicodeEscaped(bytes: Buffer): Buffer {
  const head = bytes.subarray(0, 4096);
  // Two bytes of an East Asian code page can be valid UTF-8 by chance.
  const isEightBit = () =>
    isAscii(bytes) || !isUtf8(bytes) || /\\ansicpg9\d\d/.test(head.toString('latin1')) || bytes.includes('\\bin');
  const encoding = encodingByMark(head) ?? unmarkedWideEncoding(head) ?? (isEightBit() ? undefined : 'utf-8');
  if (!encoding) return bytes;
  const escaped = (unit: string) => `{\\uc0\\u${unit.charCodeAt(0)}}`;
  return Buffer.from(decode(bytes, encoding).replace(/[^\0-\x7f]/g, escaped), 'latin1');
}

const NOTE_FORMATS = new Map(
  Object.entries({
    ar: 'decimal',
    alc: 'lowerLetter',
    auc: 'upperLetter',
    rlc: 'lowerRoman',
    ruc: 'upperRoman',
    chi: 'chicago',
  }),
);

function readPageSetting({ word, value = 1 }: Word, side: SideText): void {
  if (word === 'paperw' || word === 'paperh') {
    side.pageSize = {
      width: 0,
      height: 0,
      ...side.pageSize,
      [word === 'paperw' ? 'width' : 'height']: value / TWIPS_IN_A_POINT,
    };
  }
  const [, isEndnote, setting = ''] = /^(a?)ftn(start|n\w+)$/.exec(word) ?? [];
  const numbering = side.numbering[isEndnote ? 'endnote' : 'footnote'];
  if (setting === 'start') numbering.start = value;
  else numbering.format = NOTE_FORMATS.get(setting.slice(1)) ?? numbering.format;
}
