// The library as a plain script. It sets the globals, and in a view's own page it shows that view.
import { viewerApi } from './api/viewer.js';
import { Core } from './core.js';
import { make } from './dom.js';
import { createViewer } from './index.js';
import { showPlace } from './places.js';
import { answerFrame, type Opened, openedFrom } from './source/files.js';

const core = new Core();
const OIT = viewerApi(core);
Object.assign(globalThis, { OIT, webview_statusbar: OIT.statusbar, Docmill: { createViewer } });

function fillPage(opened: Opened): void {
  core.isWholePage = true;
  // No styles here need to be kept out, and that takes time.
  core.frame.root.classList.remove('dm-guest');
  // A script may have given it a place of its own.
  if (!core.frame.root.isConnected) {
    OIT.view.attach(
      document.body.appendChild(make('main', { class: 'dm-whole-page', 'data-print-hint': core.local.PRINT_HINT })),
    );
  }
  core.show(opened, new URL(location.href)).catch((error: unknown) => core.fail(error));
  // In a frame, it would take the keys from the page around it.
  if (parent === window && document.activeElement === document.body)
    core.session?.stage.scroller.focus({ preventScroll: true });
  addEventListener('hashchange', () => core.session && showPlace(core.session, location.hash));
  addEventListener('beforeunload', (event) => {
    if (core.session?.marks.hasUnsaved && core.session.marks.all.length > 0) event.preventDefault();
  });
}

const opened = openedFrom(document);
// Until then, the scripts after this one may set strings and options.
if (opened && !answerFrame(opened)) addEventListener('load', () => fillPage(opened));
