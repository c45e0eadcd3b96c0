import { knownFormat } from '../identify/formats.js';
import type { FormatId } from '../identify/table.js';
import type { Settings } from './options.js';

const DRAWINGS: FormatId[] = ['xps', 'odg', 'otg', 'fodg', 'sxd', 'std'];

/** Whether the view of a format that has no pages of its own is to have some made. With no format: whether any is. */
export function viewWantsPages({ outputs, view: { layout } }: Settings, format?: FormatId): boolean {
  if (!outputs.includes('view') || layout === 'flow') return false;
  if (format === undefined || DRAWINGS.includes(format)) return true;
  const { family } = knownFormat(format);
  return family === 'slides' || (layout === 'pages' && ['word', 'text', 'html', 'ebook'].includes(family));
}
