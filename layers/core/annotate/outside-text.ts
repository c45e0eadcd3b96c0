// Redacts what a piece holds beside its text.
import type { Block, Picture, Run, Section } from '../model/document.js';
import { runsIn, visitBlocks } from '../model/tree.js';
import type { Redactor } from './redactor.js';

export class OutsideText {
  /** A Markdown note's id is a word of its author's. */
  readonly #noteIds = new Map<string, string>();

  constructor(private readonly redactor: Redactor) {}

  /** The section must be a copy, since it is changed. */
  redact(section: Section): void {
    const { redactor } = this;
    this.#mask(section, 'name');
    if (section.member) {
      const { name, metadata } = section.member;
      section.member = { ...section.member, name: redactor.text(name), metadata: redactor.metadata(metadata) };
    }
    visitBlocks(section.blocks, (block) => this.#block(block));
  }

  #block(block: Block): void {
    for (const names of ['anchors', 'bookmarks'] as const) this.#dropNames(block, names);
    if ('runs' in block) for (const run of block.runs) this.#run(run);
    if (block.type === 'image') this.#picture(block.picture);
    // A PDF's bookmarks repeat its headings, and no page shows them to whoever chose what to remove.
    if (block.type === 'list' && block.role === 'contents') for (const run of runsIn([block])) this.#mask(run, 'text');
    if (block.type === 'code') this.#drop(block, 'language');
    if (block.type === 'comment') this.#drop(block, 'date');
    if (block.type === 'note') block.id = this.#noteId(block.id);
  }

  #run(run: Run): void {
    this.#drop(run, 'link');
    this.#dropNames(run, 'bookmarks');
    if (run.note) run.note = this.#noteId(run.note);
    if (run.picture) this.#picture(run.picture);
    if (run.style && this.redactor.isIn(run.style.font)) {
      const { font: _, ...style } = run.style;
      run.style = style;
    }
    if (!run.revision) return;
    run.revision = { ...run.revision };
    this.#mask(run.revision, 'author');
    this.#drop(run.revision, 'date');
  }

  #picture(picture: Picture): void {
    this.#mask(picture, 'description');
    this.#drop(picture, 'link');
  }

  #noteId(id: string): string {
    if (this.redactor.isIn(id) && !this.#noteIds.has(id)) this.#noteIds.set(id, `r-${this.#noteIds.size + 1}`);
    return this.#noteIds.get(id) ?? id;
  }

  #mask<Key extends string>(holder: { [Name in Key]?: string }, key: Key): void {
    const text = holder[key];
    if (text) holder[key] = this.redactor.text(text);
  }

  /** For what would be of no use with a hole in it. */
  #drop<Key extends string>(holder: { [Name in Key]?: string }, key: Key): void {
    if (this.redactor.isIn(holder[key])) delete holder[key];
  }

  #dropNames<Key extends string>(holder: { [Name in Key]?: string[] }, key: Key): void {
    const names = holder[key];
    if (names) holder[key] = names.filter((name) => !this.redactor.isIn(name));
  }
}
