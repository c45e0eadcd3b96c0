/**
 * Shows Docmill's views inside your own page. Each viewer has the API that a view's page has as `OIT`.
 *
 *     import { createViewer } from 'docmill/viewer';
 *     const viewer = createViewer();
 *     viewer.view.attach(document.getElementById('preview'));
 *     await viewer.view.load('/converted/report.pdf/view.html');
 *
 * Everything exported here is kept for good, so add to it sparingly.
 */
import { viewerApi } from './api/viewer.js';
import { Core } from './core.js';

export type { ViewerOptions } from './options.js';
export type { CellRange, RectRange, TextRange } from './ranges.js';

export type Viewer = ReturnType<typeof viewerApi>;

export function createViewer(): Viewer {
  return viewerApi(new Core());
}
