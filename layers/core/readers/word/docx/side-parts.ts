// The text that lies outside the body: headers, footers, notes and comments.
import { elements, type XmlElement } from '../../../bytes/xml.js';
import { isoDate } from '../../../model/metadata.js';
import { commentBlock } from '../../flow/side-text.js';
import type { WordPart } from './part.js';
import { Story } from './story.js';

async function* related(main: WordPart, kind: string): AsyncGenerator<{ root: XmlElement; word: WordPart }> {
  const { file, relationships } = main.part;
  for (const name of relationships.parts(kind)) {
    const root = await file.xml(name);
    if (root) yield { root, word: { ...main, part: await file.part(name) } };
  }
}

export async function readMargins(main: WordPart, type: 'header' | 'footer'): Promise<void> {
  for await (const { root, word } of related(main, type)) main.side.addMargin(type, Story.blocksOf(root, word));
}

/** Those that the text refers to, so only after the body has been read. */
export async function readNotes(main: WordPart): Promise<void> {
  for (const kind of ['footnote', 'endnote']) {
    const wanted = [...main.notes].filter(([note]) => note.kind === kind);
    if (wanted.length === 0) continue;
    for await (const { root, word } of related(main, `${kind}s`)) {
      const byId = new Map(elements(root, `w:${kind}`).map((stored) => [stored.attributes['w:id'], stored]));
      for (const [note, storedId] of wanted) {
        const stored = byId.get(storedId);
        if (stored) note.blocks = Story.blocksOf(stored, word);
      }
    }
  }
}

export async function readComments(main: WordPart): Promise<void> {
  for await (const { root, word } of related(main, 'comments')) {
    for (const comment of elements(root, 'w:comment')) {
      const signature = { author: comment.attributes['w:author'], date: isoDate(comment.attributes['w:date']) };
      main.side.comments.push(commentBlock(signature, Story.blocksOf(comment, word)));
    }
  }
}
