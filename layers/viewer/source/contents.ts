// All that is known of a document without loading its parts. That of a streamed one grows.
import type { OutlineEntry, Place, ViewChild, ViewHead, ViewPage, ViewUpdate } from '../../core/model/view-format.js';
import { firstIndex } from '../geometry.js';
import { budgetOf, type ViewerOptions } from '../options.js';
import type { ViewRange } from '../ranges.js';
import { Files, type Opened, startOf } from './files.js';
import { type Entry, PartStore } from './part-store.js';

const [POLL_MILLISECONDS, USUAL_TIMEOUT] = [300, 20_000];

export class Contents {
  readonly head: ViewHead;
  readonly files: Files;
  readonly parts: PartStore;
  readonly pages: ViewPage[] = [];
  readonly anchors = new Map<string, Place>();
  outline: OutlineEntry[] = [];
  shifts: ViewUpdate['shifts'] = [];
  children: ViewChild[] = [];
  notices: string[] = [];
  readonly #byPage: Entry[][] = [];
  readonly #covering: Entry[] = [];
  #next: string | undefined;

  constructor(
    opened: Opened,
    base: URL,
    private readonly options: ViewerOptions,
  ) {
    const { head, update } = startOf(opened);
    this.head = head;
    this.files = new Files(base, opened.inPage);
    this.parts = new PartStore(this.files, () => budgetOf(options).characters);
    this.#apply(update);
  }

  get isWhole(): boolean {
    return this.#next === undefined;
  }

  entriesOf(page: number): Entry[] {
    return this.#byPage[page] ?? [];
  }

  /** That of its view, if it has one. They count from 1. */
  addressOfMember(number: number | undefined): string | undefined {
    const { memberUrl } = this.head;
    return number && memberUrl ? this.files.addressOf(memberUrl.replace('{}', String(number))) : undefined;
  }

  pageOf(range: ViewRange): number {
    if (range.type !== 'text') return range.page;
    const { acc } = range;
    const { pages } = this;
    const own = Math.max(0, firstIndex(pages.length, (index) => (pages[index] as ViewPage).start > acc) - 1);
    const covers = (entry: Entry) => entry.covers?.some(([start, end]) => acc >= start && acc < end);
    return this.entriesOf(own).some(covers) ? own : (this.#covering.find(covers)?.page ?? own);
  }

  /** The offset in the text without annotations. Inserted text has that of what follows it. */
  unannotated(offset: number): number {
    const next = firstIndex(this.shifts.length, (index) => (this.shifts[index]?.[0] ?? 0) > offset);
    const [from = 0, to = 0] = this.shifts[next - 1] ?? [];
    return Math.min(to + offset - from, this.shifts[next]?.[1] ?? Number.POSITIVE_INFINITY);
  }

  /** Waits for the rest of a streamed view. Throws if nothing comes for too long. */
  async follow(signal: AbortSignal, onUpdate: () => void): Promise<void> {
    let lastNews = performance.now();
    while (this.#next && !signal.aborted) {
      const update = await this.files.load<ViewUpdate>(this.#next, true).catch(() => undefined);
      if (signal.aborted) return;
      if (update) {
        this.#apply(update);
        onUpdate();
        lastNews = performance.now();
      } else if (performance.now() - lastNews > (this.options.contentTimeout ?? USUAL_TIMEOUT))
        throw new Error('The rest of the document has not come. Its conversion is slow, or has failed.');
      else await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    }
  }

  #apply({ pages, bundles, outline, anchors, shifts, children, notices, next }: ViewUpdate): void {
    for (const [index, page] of pages) this.pages[index] = page;
    for (const entry of bundles.flatMap(([url, entries]) => this.parts.addBundle(url, entries))) {
      if (entry.covers) this.#covering.push(entry);
      if (entry.page !== undefined && !this.#byPage[entry.page]?.push(entry)) this.#byPage[entry.page] = [entry];
    }
    for (const [id, ...place] of anchors) if (!this.anchors.has(id)) this.anchors.set(id, place);
    this.outline = this.outline.concat(outline);
    this.shifts = this.shifts.concat(shifts);
    this.children = this.children.concat(children);
    this.notices = this.notices.concat(notices);
    this.#next = next;
  }
}
