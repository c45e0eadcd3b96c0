import type { Block, Revision } from '../model/document.js';
import type { Settings } from '../model/options.js';
import { runsIn } from '../model/tree.js';

/** Gives each tracked change its tool tip and its reviewer's style, as the options say. */
export class RevisionMarks {
  /** In the order in which they are met. */
  readonly #reviewers = new Map<string | undefined, number>();

  constructor(private readonly markup: Settings['revisionMarkup']) {}

  apply(blocks: Block[]): void {
    for (const run of runsIn(blocks)) if (run.revision) run.revision = this.#marked(run.revision);
  }

  #marked(revision: Revision): Revision {
    const { title: parts, insertedPrefix, deletedPrefix, styles } = this.markup;
    const { kind, author, date } = revision;
    const reviewer = this.#reviewers.get(author) ?? this.#reviewers.size;
    this.#reviewers.set(author, reviewer);
    const prefix = parts.includes('prefix') && (kind === 'insertion' ? insertedPrefix : deletedPrefix);
    const facts = [parts.includes('author') && author, parts.includes('date') && date].filter(Boolean).join(', ');
    const title = [prefix, facts].filter(Boolean).join(' ');
    const css = styles[reviewer % styles.length];
    return { ...revision, ...(title && { title }), ...(css && { css }) };
  }
}
