// Jupyter's nbformat, versions 3 and 4.
import { stripVTControlCharacters } from 'node:util';
import type { Source } from '../../bytes/source.js';
import { headingOf, inPieces } from '../../model/building.js';
import type { Block, Document } from '../../model/document.js';
import { messageOf } from '../../model/errors.js';
import { withoutBlanks } from '../../model/metadata.js';
import type { Settings } from '../../model/options.js';
import type { Warnings } from '../../model/warnings.js';
import { htmlBlocks } from '../html/html.js';
import { markdownBlocks } from './markdown.js';
import { readCode } from './plain-text.js';
import { wholeText } from './whole-text.js';

type Fields = Record<string, unknown>;

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value ? (value as Fields) : {});
const listOf = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fieldsOf) : []);

/** A text is a string, or a list of its lines. */
function textOf(value: unknown, separator = ''): string {
  return [value]
    .flat()
    .filter((line) => typeof line === 'string')
    .join(separator);
}

export async function read(source: Source, settings: Settings): Promise<Document> {
  const { encoding, text, warnings } = await wholeText(source, settings);
  let notebook: Fields;
  try {
    notebook = fieldsOf(JSON.parse(text));
    if (!Array.isArray(notebook.cells ?? notebook.worksheets)) throw new Error('it has no cells');
  } catch (error) {
    const document = await readCode(source, settings, 'json');
    document.warnings.add(
      'structure-simplified',
      `The notebook is not sound (${messageOf(error)}), so it is read as text.`,
    );
    return document;
  }
  const about = fieldsOf(notebook.metadata);
  const language = textOf(fieldsOf(about.language_info).name ?? fieldsOf(about.kernelspec).language);
  const cells = [notebook, ...listOf(notebook.worksheets)].flatMap((sheet) => listOf(sheet.cells));
  const author = listOf(about.authors)
    .map(({ name }) => textOf(name))
    .join('; ');
  return {
    metadata: withoutBlanks({ title: textOf(about.title), author, encoding, custom: {} }),
    warnings,
    sections: inPieces(
      'body',
      cells.flatMap((cell) => cellBlocks(cell, language, warnings)),
    ),
  };
}

function listing(text: string, language?: string): Block[] {
  const shown = stripVTControlCharacters(text).replace(/\r\n?/g, '\n').trimEnd();
  return shown ? [{ type: 'code', ...(language && { language }), runs: [{ text: shown }] }] : [];
}

function pictureIn(bundle: Fields): (() => Promise<Buffer>) | undefined {
  const base64 = textOf(
    bundle['image/png'] ?? bundle['image/jpeg'] ?? bundle['image/gif'] ?? bundle.png ?? bundle.jpeg,
  );
  return base64 ? async () => Buffer.from(base64, 'base64') : undefined;
}

function cellBlocks(cell: Fields, language: string, warnings: Warnings): Block[] {
  const text = textOf(cell.source ?? cell.input);
  if (cell.cell_type === 'heading') return headingOf(Math.min(6, Math.max(1, Number(cell.level) || 1)), text);
  if (cell.cell_type === 'markdown') {
    const attached = (address: string) => fieldsOf(fieldsOf(cell.attachments)[address.replace(/^attachment:/, '')]);
    return markdownBlocks(text, warnings, (address) => pictureIn(attached(address)));
  }
  const outputs = listOf(cell.outputs).flatMap((output) => outputBlocks(output, warnings));
  return [...listing(text, cell.cell_type === 'code' ? textOf(cell.language) || language : undefined), ...outputs];
}

/** An output has one thing in several forms, of which the richest is taken. */
function outputBlocks(output: Fields, warnings: Warnings): Block[] {
  if (output.traceback)
    return listing(textOf(output.traceback, '\n') || `${textOf(output.ename)}: ${textOf(output.evalue)}`);
  const bundle = { ...output, ...fieldsOf(output.data) };
  const load = pictureIn(bundle);
  if (load) return [{ type: 'image', picture: { load } }];
  const rich = [
    ...markdownBlocks(textOf(bundle['text/markdown']), warnings),
    ...(bundle['text/markdown'] ? [] : htmlBlocks(textOf(bundle['text/html'] ?? bundle.html), warnings)),
  ];
  return rich.length > 0 ? rich : listing(textOf(bundle['text/plain'] ?? bundle.text));
}
