// The files, how far each is, and the files inside them.
import { icon } from '../../../layers/viewer/chrome/icons.js';
import { button, make } from '../../../layers/viewer/dom.js';
import type { FileState, FileStatus, ShownManifest } from '../protocol.js';
import { fetchManifest, folderOfChild } from './server.js';

/** Each needs a request of its own, for its status. */
const CHILDREN_AT_ONCE = 100;

export const hasResult = ({ state, message }: FileStatus) =>
  ['ok', 'partial', 'unsupported', 'failed'].includes(state) && !message;

export function badge(state: FileState): HTMLElement {
  return make('span', { class: `badge ${state}` }, state);
}

export class FileTree {
  readonly element = make('ul', { class: 'tree', 'aria-label': 'Files' });
  readonly #rows = new Map<string, HTMLElement>();
  #chosen = '';
  /** A long list is asked for its manifests only as it comes into sight. */
  readonly #inSight = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting } of changes) if (isIntersecting) this.#complete(target as HTMLElement);
  });

  /** The newest comes first. */
  update(status: FileStatus): void {
    const { key, state, done = 0, total = 1 } = status;
    const old = this.#rows.get(key);
    const row = this.#rowOf(key, key, hasResult(status));
    row.firstElementChild?.append(
      state === 'converting'
        ? make('progress', { max: total, value: total > 1 && done, 'aria-label': `Converting ${key}` })
        : badge(state),
    );
    if (old) old.replaceWith(row);
    else this.element.prepend(row);
    this.#rows.set(key, row);
    if (state !== 'gone') return;
    row.remove();
    this.#rows.delete(key);
  }

  choose(folder: string): void {
    this.#chosen = folder;
    for (const link of this.element.querySelectorAll<HTMLElement>('a'))
      link.ariaCurrent = String(link.dataset.folder === folder);
  }

  #rowOf(folder: string, name: string, isDone: boolean): HTMLElement {
    const link = make(
      'a',
      {
        href: `#${encodeURIComponent(folder)}`,
        'data-folder': folder,
        title: name,
        'aria-current': String(folder === this.#chosen),
      },
      make('bdi', {}, name),
    );
    const row = make(
      'li',
      { 'data-folder': folder },
      make('div', {}, make('span', { class: 'toggle' }, icon('file')), link),
    );
    if (isDone) this.#inSight.observe(row);
    return row;
  }

  async #complete(row: HTMLElement): Promise<void> {
    const { folder = '' } = row.dataset;
    const line = row.firstElementChild as HTMLElement;
    this.#inSight.unobserve(row);
    // It may be in the course of being converted again, and then gets a new row.
    const manifest = await fetchManifest(folder).catch(() => undefined);
    if (manifest && !line.querySelector('.badge')) line.append(badge(manifest.status));
    if (!manifest?.children.length) return;
    const list = row.appendChild(make('ul', { hidden: true }));
    const toggle = button(
      { class: 'toggle', 'aria-expanded': 'false', 'aria-label': `Files in ${manifest.source.name}` },
      () => {
        list.hidden = !list.hidden;
        toggle.ariaExpanded = String(!list.hidden);
        if (!list.firstChild) this.#addChildren(list, folder, manifest.children);
      },
      icon('twisty'),
    );
    line.firstElementChild?.replaceWith(toggle);
    if (`${this.#chosen}/`.startsWith(`${folder}/`)) toggle.click();
  }

  #addChildren(list: HTMLElement, folder: string, children: ShownManifest['children']): void {
    for (const child of children.slice(0, CHILDREN_AT_ONCE))
      list.append(this.#rowOf(folderOfChild(folder, child), child.name, true));
    const rest = children.slice(CHILDREN_AT_ONCE);
    if (rest.length === 0) return;
    const more: HTMLElement = list.appendChild(
      make(
        'li',
        {},
        button(
          {},
          () => {
            more.remove();
            this.#addChildren(list, folder, rest);
          },
          `Show more of ${rest.length.toLocaleString()}`,
        ),
      ),
    );
  }
}
