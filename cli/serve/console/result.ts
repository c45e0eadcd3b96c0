// One document's result: its view, what is known of it, and its files.
import { TabList } from '../../../layers/viewer/chrome/tab-list.js';
import { button, type Child, make } from '../../../layers/viewer/dom.js';
import { sizeText } from '../../../layers/viewer/stages/attachment-list.js';
import type { ShownManifest } from '../protocol.js';
import { badge } from './file-tree.js';

const MOST_ROWS = 2000;

/** It cannot lead the console's own page elsewhere. Its origin is its own already. */
const SANDBOX =
  'allow-scripts allow-same-origin allow-forms allow-modals allow-downloads allow-popups allow-popups-to-escape-sandbox';

function table(rows: Child[][], empty: string): HTMLElement {
  const lines = rows
    .slice(0, MOST_ROWS)
    .map(([first, ...rest]) =>
      make('tr', {}, make('th', { scope: 'row' }, first), ...rest.map((cell) => make('td', { dir: 'auto' }, cell))),
    );
  const more =
    rows.length > MOST_ROWS && make('p', {}, `The manifest has ${(rows.length - MOST_ROWS).toLocaleString()} more.`);
  return make('div', { class: 'sheet' }, lines.length > 0 ? make('table', {}, ...lines) : make('p', {}, empty), more);
}

/** Nested values have paths for names. */
function flattened(value: unknown, path = ''): [string, string][] {
  if (typeof value !== 'object' || value === null) return value === undefined ? [] : [[path, String(value)]];
  if (Array.isArray(value) && value.every((item) => typeof item !== 'object')) return [[path, value.join(', ')]];
  return Object.entries(value).flatMap(([name, inner]) => flattened(inner, path ? `${path}.${name}` : name));
}

export function resultOf(manifest: ShownManifest, addressOf: (url: string) => string): HTMLElement[] {
  const { source, format, status, error, files, metadata, warnings, enrichment } = manifest;
  const { entities, language, fields } = enrichment;
  const view = files.view?.[0] && addressOf(files.view[0].url);
  const frame =
    view && make('iframe', { src: view, title: `View of ${source.name}`, sandbox: SANDBOX, allow: 'clipboard-write' });
  const showRange = (start: number, end: number) => {
    show('View');
    if (frame) frame.src = `${view}#range=${start}-${end}`;
  };
  const outputs = [
    ['manifest', 'manifest.json', ''],
    ...Object.entries(files).flatMap(([output, own = []]) =>
      own.slice(0, output === 'view' ? 1 : undefined).map(({ url, size }) => [output, url, sizeText(size)]),
    ),
  ] as [string, string, string][];
  const link = (href: string, text: string, label?: string) =>
    make(
      'a',
      { href, target: href.endsWith('?download') ? undefined : '_blank', rel: 'noopener', 'aria-label': label },
      text,
    );

  const panels = new Map(
    Object.entries({
      ...(frame && { View: frame }),
      Warnings: table(
        warnings.map(({ code, message, count, pages }) => [
          code,
          message + (count ? ` (${count} times)` : '') + (pages ? ` Pages: ${pages.join(', ')}.` : ''),
        ]),
        'There are none.',
      ),
      Metadata: table(flattened({ ...metadata, 'detected language': language, fields }), 'The file has none.'),
      Entities: table(
        entities.map(({ type, text, start, end }) => [
          type,
          frame ? button({ class: 'link' }, () => showRange(start, end), text) : text,
        ]),
        'None was found.',
      ),
      // A view's page is nothing without its other files.
      Outputs: table(
        outputs.map(([output, url, size]) => [
          output,
          link(addressOf(url), url),
          size,
          output !== 'view' && link(`${addressOf(url)}?download`, 'Download', `Download ${url}`),
        ]),
        '',
      ),
    }),
  );
  const counts: Record<string, number> = { Warnings: warnings.length, Entities: entities.length };
  const tabs = new TabList<string>('', 'About this document', (name) => show(name));
  function show(chosen: string): void {
    tabs.show(
      [...panels.keys()].map((key) => ({ key, title: counts[key] ? `${key} (${counts[key]})` : key })),
      chosen,
    );
    for (const [name, panel] of panels) panel.hidden = name !== chosen;
  }
  show(frame ? 'View' : 'Outputs');

  const heading = make(
    'header',
    {},
    make('h2', { dir: 'auto' }, source.name),
    make('span', {}, `${format.name}, ${sizeText(source.size)}`),
    badge(status),
    view && link(view, 'Open in a new tab'),
  );
  const problem = error ? [make('p', { class: 'problem', role: 'alert' }, `${error.message} (${error.code})`)] : [];
  return [heading, ...problem, tabs.element, make('div', { class: 'panel', role: 'tabpanel' }, ...panels.values())];
}
