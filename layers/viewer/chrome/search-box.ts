import { button, make } from '../dom.js';
import { firstIndex } from '../geometry.js';
import { filled } from '../local.js';
import type { TextRange } from '../ranges.js';
import type { Session } from '../session.js';
import { search } from '../source/search.js';
import { iconButton, setState, setText } from './controls.js';
import { icon } from './icons.js';

const [TYPING_MILLISECONDS, MOST_HITS] = [150, 100_000];

export class SearchBox {
  readonly element: HTMLElement;
  readonly #input: HTMLInputElement;
  readonly #count = make('span', { class: 'dm-hit-count', role: 'status' });
  #run: AbortController | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #sought = '';
  #caseSensitive = false;
  #at = -1;

  constructor(private readonly session: Session) {
    const { local } = session;
    const input = make('input', {
      type: 'search',
      placeholder: local.SEARCH,
      'aria-label': local.SEARCH,
      enterkeyhint: 'search',
      dir: 'auto',
    });
    const matchCase = button(
      { class: 'dm-tool dm-case', title: local.MATCH_CASE, 'aria-label': local.MATCH_CASE, 'aria-pressed': 'false' },
      () => {
        this.#caseSensitive = !this.#caseSensitive;
        setState(matchCase, 'pressed', this.#caseSensitive);
        this.seek(input.value);
      },
      'Aa',
    );
    input.oninput = () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.seek(input.value), TYPING_MILLISECONDS);
    };
    input.onkeydown = ({ key, shiftKey, isComposing }) => {
      if (key === 'Enter' && !isComposing)
        input.value === this.#sought ? this.step(shiftKey ? -1 : 1) : this.seek(input.value);
      if (key !== 'Escape') return;
      this.seek('');
      session.stage.scroller.focus({ preventScroll: true });
    };
    this.#input = input;
    const steps = [
      iconButton('up', local.PREVIOUS_HIT, () => this.step(-1)),
      iconButton('down', local.NEXT_HIT, () => this.step(1)),
    ];
    this.element = make(
      'div',
      { class: 'dm-group dm-search', role: 'search' },
      make('label', {}, icon('search'), input, this.#count),
      matchCase,
      ...steps,
    );
    session.signal.addEventListener('abort', () => this.#stop());
  }

  focus(): void {
    this.#input.focus();
    this.#input.select();
  }

  /** It counts all the hits, and shows the first from where the reader is. */
  async seek(term: string): Promise<void> {
    const { session } = this;
    const { contents, painter } = session;
    this.#stop();
    this.#run = new AbortController();
    const { signal } = this.#run;
    const hits: TextRange[] = [];
    [this.#input.value, this.#sought, this.#at, painter.hits] = [term, term, -1, hits];
    this.element.classList.toggle('dm-seeking', term !== '');
    const from = this.#readingAt();
    try {
      for await (const hit of search(
        contents.parts,
        { term: term.trim(), caseSensitive: this.#caseSensitive },
        signal,
      )) {
        if (hits.push(hit) >= MOST_HITS) break;
        if (this.#at < 0 && hit.acc >= from) this.#show(hits.length - 1);
        else if (hits.length % 100 === 0) this.#tell();
      }
    } catch (error) {
      session.fail(error);
    }
    if (signal.aborted) return;
    this.#run = undefined;
    if (this.#at < 0 && hits.length > 0) this.#show(0);
    this.#tell();
    session.redrawn();
  }

  step(direction: 1 | -1): void {
    const { hits } = this.session.painter;
    const { range } = this.session.selection;
    // The reader may have clicked elsewhere since.
    const next =
      range?.type === 'text'
        ? firstIndex(hits.length, (index) => (hits[index] as TextRange).acc >= range.acc)
        : this.#at;
    const isOnHit = range?.type !== 'text' || hits[next]?.accend === range.accend;
    if (hits.length > 0) this.#show((next + (direction > 0 && !isOnHit ? 0 : direction) + hits.length) % hits.length);
  }

  #readingAt(): number {
    const { stage, contents, page } = this.session;
    const { top } = stage.scroller.getBoundingClientRect();
    const seen = stage.surfaces.filter(
      (surface) => surface.page === page && surface.element.getBoundingClientRect().bottom > top,
    );
    return contents.pages[page]?.kind === 'flow' && seen.length > 0
      ? Math.min(...seen.map(({ extent }) => extent.start))
      : (contents.pages[page]?.start ?? 0);
  }

  #show(index: number): void {
    const { painter, selection } = this.session;
    const hit = painter.hits[index] as TextRange;
    this.#at = index;
    selection.set(hit);
    this.session.reveal(hit);
    this.#tell();
  }

  #tell(): void {
    const { local, painter, contents } = this.session;
    const { length } = painter.hits;
    const more = this.#run || length >= MOST_HITS || !contents.isWhole ? '+' : '';
    setText(
      this.#count,
      !this.#sought.trim() ? '' : length > 0 ? filled(local.HIT_OF, this.#at + 1, length) + more : local.NO_HITS,
    );
  }

  #stop(): void {
    clearTimeout(this.#timer);
    this.#run?.abort();
  }
}
