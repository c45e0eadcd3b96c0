// A file for each page, with links from one to another.
import type { Page } from '../../model/offsets.js';
import type { BodyPart } from './flow-body.js';
import type { Flavour, HtmlFile } from './html-writing.js';
import { element, escapeHtml } from './markup.js';

const numberOf = ({ number, section }: Page) => number ?? section + 1;

/** Quotation marks in a document's text are escaped, so the patterns here match only real attributes. */
export class PageFiles {
  /** The index of the section that has each id. */
  readonly #homes = new Map<string, number>();

  constructor(private readonly flavour: Flavour) {}

  note(index: number, html: string): void {
    for (const [, id = ''] of html.matchAll(/ id="([^"]*)"/g)) if (!this.#homes.has(id)) this.#homes.set(id, index);
  }

  /** The body of the first file, which leads to the others. */
  index(pages: Page[], contents: string): string {
    const items = pages.map(
      (page) => `\n${element('li', {}, this.#link(page, page.name ?? `Page ${numberOf(page)}`))}`,
    );
    const list = element('nav', { class: 'contents', 'aria-label': 'Pages' }, element('ul', {}, items.join('')));
    return `${this.#linked(contents, pages)}\n${list}`;
  }

  async write(parts: AsyncIterable<BodyPart>, pages: Page[], frame: { start: string; end: string }): Promise<void> {
    let open: { index: number; file: HtmlFile } | undefined;
    const close = async () => {
      await open?.file.write(this.#pager(pages, open.index) + frame.end);
      await open?.file.close();
    };
    for await (const [index, html] of parts) {
      if (open?.index !== index) {
        await close();
        const page = pages[index] as Page;
        open = { index, file: this.flavour.open(this.#nameOf(page), numberOf(page)) };
        await open.file.write(frame.start + this.#pager(pages, index));
      }
      await open.file.write(this.#linked(html, pages, index));
    }
    await close();
  }

  #nameOf(page: Page): string {
    return `page-${numberOf(page)}.${this.flavour.extension}`;
  }

  #link(page: Page | undefined, text: string, rel?: string): string {
    return page ? element('a', { href: this.#nameOf(page), rel }, escapeHtml(text)) : '<span></span>';
  }

  #pager(pages: Page[], index: number): string {
    const home = element('a', { href: `document.${this.flavour.extension}` }, `${index + 1} of ${pages.length}`);
    const links = [
      this.#link(pages[index - 1], 'Previous', 'prev'),
      home,
      this.#link(pages[index + 1], 'Next', 'next'),
    ];
    return `\n${element('nav', { class: 'pager', 'aria-label': 'Pages' }, links.join(' '))}`;
  }

  #linked(html: string, pages: Page[], own?: number): string {
    return html.replace(/ href="#([^"]*)"/g, (attribute, id: string) => {
      const home = pages[this.#homes.get(id) ?? -1];
      return home && home.section !== own ? ` href="${this.#nameOf(home)}#${id}"` : attribute;
    });
  }
}
