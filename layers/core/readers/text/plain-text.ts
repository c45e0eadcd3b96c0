import type { Source } from '../../bytes/source.js';
import { openText } from '../../bytes/text.js';
import { declaredXmlEncoding } from '../../bytes/xml-declaration.js';
import { knownFormat } from '../../identify/formats.js';
import type { FormatId } from '../../identify/table.js';
import { textOfHead } from '../../identify/text-probe.js';
import { paragraph } from '../../model/building.js';
import type { Block, Document, Paragraph, Section } from '../../model/document.js';
import { unsupported } from '../../model/errors.js';
import type { Settings } from '../../model/options.js';
import { Warnings } from '../../model/warnings.js';

const PIECE_CHARACTERS = 1 << 16;
const BLANK_LINE = '\n\n';

export async function read(source: Source, settings: Settings): Promise<Document> {
  return readInPieces(source, settings, paragraphsOf);
}

/** For a format that is saved either way. */
export async function readIfText(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  if (textOfHead(await source.read(0, PIECE_CHARACTERS)) !== undefined) return read(source, settings);
  throw unsupported(`Docmill reads this format only where it is saved as text: ${knownFormat(format).name}.`);
}

/** Source code and data keep their lines and spaces, so they are listings. */
export async function readCode(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  const { basis, extensions } = knownFormat(format);
  const isJson = basis === 'json';
  return readInPieces(source, settings, (text) =>
    text
      ? [
          {
            type: 'code',
            language: isJson ? 'json' : extensions[0],
            runs: [{ text: isJson ? withLetters(text) : text }],
          },
        ]
      : [],
  );
}

const JSON_ESCAPE = /\\(?:\\|ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|u[\da-f]{4})/gi;
/** What is invisible or half a pair. The two joiners are part of Persian words and of emoji. */
const STAYS_ESCAPED = /(?!\u200c|\u200d)[\p{C}\p{Zl}\p{Zp}]/u;

/** Many programs write every letter beyond ASCII as an escape, which no search would find. The JSON means the same. */
function withLetters(json: string): string {
  return json.replace(JSON_ESCAPE, (written) => {
    const character: string = JSON.parse(`"${written}"`);
    return character > '\x9f' && !STAYS_ESCAPED.test(character) ? character : written;
  });
}

type BlocksOf = (text: string) => Block[];

async function readInPieces(source: Source, settings: Settings, blocksOf: BlocksOf): Promise<Document> {
  const warnings = new Warnings();
  const declared = declaredEncoding(await source.read(0, 200));
  const { encoding, chunks } = await openText(source, { chosen: settings.encoding, declared }, warnings);
  return { metadata: { encoding, custom: {} }, warnings, sections: pieces(chunks, blocksOf) };
}

/** Python, Ruby and Emacs name it in a comment at the top, and CSS in a rule. */
function declaredEncoding(head: Buffer): string | undefined {
  const [, inComment, inRule] =
    /^(?:.*\n)?.*-\*-.*coding: ?([\w.-]+)|^@charset "([\w.-]+)"/.exec(head.toString('latin1')) ?? [];
  return inComment ?? inRule ?? declaredXmlEncoding(head);
}

/** Splits at blank lines. Any further ones open the next paragraph, so that the text output is the text as typed. */
export function paragraphsOf(text: string): Paragraph[] {
  return text
    .split(/\n\n(?<=[^\n]\n\n)(?=\n*[^\n])/)
    .filter(Boolean)
    .map(paragraph);
}

export async function* pieces(
  chunks: AsyncIterable<string> | Iterable<string>,
  blocksOf: BlocksOf = paragraphsOf,
): AsyncGenerator<Section> {
  let pending = '';
  let isFirst = true;
  let insideParagraph = false;
  const piece = (text: string): Section => {
    const blocks = blocksOf(text);
    if (blocks[0] && insideParagraph) blocks[0].continues = true;
    return { type: 'body', ...(!isFirst && { continues: true }), blocks };
  };
  for await (const chunk of chunks) {
    pending += chunk.replaceAll('\0', '');
    while (pending.length > 2 * PIECE_CHARACTERS) {
      const { end, atBlankLine } = cutPoint(pending.slice(0, PIECE_CHARACTERS));
      yield piece(pending.slice(0, end));
      pending = pending.slice(end + (atBlankLine ? BLANK_LINE.length : 0));
      insideParagraph = !atBlankLine;
      isFirst = false;
    }
  }
  // Control-Z ends a file from MS-DOS. The text output supplies the last line break.
  const rest = pending.replace(/\x1a$/, '');
  yield piece(rest.endsWith('\n') && !rest.endsWith(BLANK_LINE) ? rest.slice(0, -1) : rest);
}

/** A blank line if there is one, else the end of a line or a word, and never the middle of a surrogate pair. */
function cutPoint(text: string): { end: number; atBlankLine: boolean } {
  const blankLine = text.lastIndexOf(BLANK_LINE);
  if (blankLine > 0) return { end: blankLine, atBlankLine: true };
  const end = ['\n', ' ', ','].map((mark) => text.lastIndexOf(mark)).find((index) => index > 0);
  return { end: end ?? text.length - Number(/[\ud800-\udbff]$/.test(text)), atBlankLine: false };
}
