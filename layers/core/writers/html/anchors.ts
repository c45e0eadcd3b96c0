import { anchorId } from '../links.js';
import { element } from './markup.js';

export function anchorsHtml(names: string[] = []): string {
  return names.map((name) => element('a', { id: anchorId(name) }, '')).join('');
}

/** The caller chose these names, so they are ids as they are. A link inside the page knows them as anchors. */
export function bookmarksHtml(names: string[] = []): string {
  return names.map((id) => element('a', { id }, '')).join('') + anchorsHtml(names);
}
