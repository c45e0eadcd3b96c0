// The text that lies outside the body: headers, footers, notes and comments.
import { elements, type XmlElement } from '../../bytes/xml.js';
import type { Block } from '../../model/document.js';
import { isoDate, withoutBlanks } from '../../model/metadata.js';
import { optionalPart } from '../office/optional-part.js';
import type { NoteKind } from './note-marks.js';
import { openPart, relationshipsOf, type WordPart } from './part.js';
import { Story } from './story.js';

export class SideParts {
  /** Every part that was read, since each can embed documents. */
  readonly opened: WordPart[] = [];

  constructor(private readonly main: WordPart) {}

  /** Each different one once: a document repeats them for every section. */
  async margins(type: 'header' | 'footer'): Promise<Block[]> {
    const distinct = new Map<string, Block>();
    for await (const { root, part } of this.#open(type)) {
      const blocks = Story.blocksOf(root, part);
      if (blocks.length > 0) distinct.set(JSON.stringify(blocks), { type, blocks });
    }
    return [...distinct.values()];
  }

  /** Those that the text refers to, so only after the body has been read. */
  async notes(kind: NoteKind): Promise<Block[]> {
    const notes: Block[] = [];
    for await (const { root, part } of this.#open(`${kind}s`)) {
      const byId = new Map(elements(root, `w:${kind}`).map((note) => [note.attributes['w:id'], note]));
      for (const { storedId, id, label } of part.noteMarks.all.filter((mark) => mark.kind === kind)) {
        const note = byId.get(storedId);
        if (note) notes.push({ type: 'note', kind, id, label, blocks: Story.blocksOf(note, part) });
      }
    }
    return notes;
  }

  async comments(): Promise<Block[]> {
    const comments: Block[] = [];
    for await (const { root, part } of this.#open('comments')) {
      for (const comment of elements(root, 'w:comment')) {
        const signature = withoutBlanks({
          author: comment.attributes['w:author'],
          date: isoDate(comment.attributes['w:date']),
        });
        comments.push({ type: 'comment', ...signature, blocks: Story.blocksOf(comment, part) });
      }
    }
    return comments;
  }

  async *#open(kind: string): AsyncGenerator<{ root: XmlElement; part: WordPart }> {
    const { pack, warnings, relationships } = this.main;
    for (const name of relationships.parts(kind)) {
      const root = await optionalPart(pack, name, warnings);
      if (!root) continue;
      const part = await openPart(this.main, await relationshipsOf(pack, name, warnings));
      this.opened.push(part);
      yield { root, part };
    }
  }
}
