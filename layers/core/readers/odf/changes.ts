import { child, elements, textIn, type XmlElement } from '../../bytes/xml.js';
import { isoDate } from '../../model/metadata.js';
import { type Change, changed, UNCHANGED } from '../flow/changes.js';

interface Region {
  change: Change;
  /** What was deleted, unless that still lies in the text. */
  content: XmlElement[];
}

/** The changes that a document lists, and those whose start the text has passed. */
export class TrackedChanges {
  current = UNCHANGED;
  readonly #regions = new Map<string | undefined, Region>();
  readonly #open = new Set<Region | undefined>();

  list(trackedChanges: XmlElement): void {
    for (const stored of elements(trackedChanges, 'text:changed-region')) {
      const region: Region = { change: UNCHANGED, content: [] };
      for (const edit of elements(stored).filter(({ name }) => name === 'text:insertion' || name === 'text:deletion')) {
        const info = child(edit, 'office:change-info');
        region.content.push(...elements(edit).filter((element) => element !== info));
        region.change = changed(region.change, {
          kind: edit.name === 'text:insertion' ? 'insertion' : 'deletion',
          moved: child(info, 'loext:move-id') && true,
          author: info?.attributes['office:chg-author'] ?? textIn(child(info, 'dc:creator')),
          date: isoDate(info?.attributes['office:chg-date-time'] ?? textIn(child(info, 'dc:date'))),
        });
      }
      this.#regions.set(stored.attributes['text:id'] ?? stored.attributes['xml:id'], region);
    }
  }

  /** Takes a `text:change-start` or `text:change-end`. */
  mark({ name, attributes }: XmlElement): void {
    const region = this.#regions.get(attributes['text:change-id']);
    if (name === 'text:change-start') this.#open.add(region);
    else this.#open.delete(region);
    this.current = Object.assign({}, ...[...this.#open].map((open) => open?.change));
  }

  /** Runs `read` on what was deleted at a `text:change`, as changed text. */
  replay({ attributes }: XmlElement, read: (content: XmlElement[]) => void): void {
    this.mark({ name: 'text:change-start', attributes, children: [] });
    read(this.#regions.get(attributes['text:change-id'])?.content.splice(0) ?? []);
    this.mark({ name: 'text:change-end', attributes, children: [] });
  }
}
