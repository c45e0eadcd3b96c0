// Reads the body that convert left for a record: a line of JSON for each piece.
import type { Source } from '../../bytes/source.js';
import { piecesOf } from '../pieces.js';
import type { Item } from './items.js';
import type { BodyPiece } from './parts.js';

const COMPARED_CHARACTERS = 10_000;

export async function* bodyPieces(source: Source | undefined): AsyncGenerator<BodyPiece> {
  let line = '';
  for await (const text of source ? piecesOf(source) : []) {
    const [rest = '', ...next] = text.split('\n');
    line += rest;
    for (const start of next) {
      yield JSON.parse(line);
      line = start;
    }
  }
}

/** Under both of the names that Notes has for it. A body of pictures alone exists too. */
export async function bodyItems(source: Source | undefined): Promise<Item[]> {
  let [text, hasPicture] = ['', false];
  for await (const piece of bodyPieces(source)) {
    text += piece.text;
    hasPicture ||= piece.html?.includes('<img ') === true;
    if (text.length > COMPARED_CHARACTERS) break;
  }
  const values = text.trim() || hasPicture ? [{ text: text.trim() }] : [];
  return ['Body', '$Body'].map((name) => ({ name, values, isBody: true, isAlias: true }));
}
