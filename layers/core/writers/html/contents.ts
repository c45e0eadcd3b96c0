import type { Heading } from '../../model/document.js';
import type { PlacedSection } from '../../model/offsets.js';
import { element, escapeHtml } from './markup.js';

/** A table of contents, made of the headings that are shown. */
export class Contents {
  readonly #entries: { level: number; link: string }[] = [];

  /** Gives the anchor that goes before the heading. */
  add({ level, runs, start = 0, end = 0 }: Heading, { text, offset, hidden }: PlacedSection): string {
    const title = text
      .slice(start - offset, end - offset)
      .replace(/\s+/g, ' ')
      .trim();
    if (!title || hidden || runs.every((run) => run.style?.hidden || !run.text.trim())) return '';
    const id = `heading-${this.#entries.length + 1}`;
    this.#entries.push({ level, link: element('a', { href: `#${id}` }, escapeHtml(title)) });
    return element('a', { id }, '');
  }

  /** Nothing if there are no headings. */
  html(): string {
    /** The level of each list that is open. */
    const open: number[] = [];
    let html = '';
    for (const { level, link } of this.#entries) {
      for (; level <= (open.at(-2) ?? 0); open.pop()) html += '</li></ul>';
      const isDeeper = level > (open.at(-1) ?? 0);
      if (!isDeeper) open.pop();
      html += isDeeper ? '<ul>' : '</li>';
      open.push(level);
      html += `\n<li>${link}`;
    }
    const attributes = { class: 'contents', 'aria-label': 'Contents' };
    return html && `\n${element('nav', attributes, html + '</li></ul>'.repeat(open.length))}`;
  }
}
