// One viewer: what lasts from one document to the next.
import { Frame } from './chrome/frame.js';
import { newEmitters } from './events.js';
import { loadFonts } from './fonts.js';
import { type Local, USUAL_LOCAL } from './local.js';
import { type AutoOptions, type AutoType, PERMISSIONS, picked } from './marks/mark.js';
import { Stamps } from './marks/stamps.js';
import { usualOptions } from './options.js';
import { showPlace } from './places.js';
import { Session } from './session.js';
import { Contents } from './source/contents.js';
import { fetchOpened, type Opened } from './source/files.js';
import type { ZoomMode } from './zoom.js';

export class Core {
  readonly events = newEmitters();
  readonly options = usualOptions();
  readonly local: Local = { ...USUAL_LOCAL };
  readonly stamps = new Stamps(() => this.session?.redrawn());
  automatic: { type: AutoType; options: AutoOptions } = { type: false, options: {} };
  /** It has the page to itself, as in a view's own. */
  isWholePage = false;
  /** One that was set before there was a document. */
  firstZoom: number | ZoomMode | undefined;
  session: Session | undefined;
  #frame: Frame | undefined;
  #loads = 0;

  /** Made when it is first needed, so that the module loads where there is no DOM. */
  get frame(): Frame {
    this.#frame ??= new Frame(this);
    return this.#frame;
  }

  /** False if it could not be loaded, or another has taken its place. */
  async load(given: string): Promise<boolean> {
    this.unload();
    const load = this.#loads;
    const { messages } = this.frame;
    messages.show(this.local.PLEASE_WAIT_DOWNLOADING);
    try {
      const url = new URL(given, document.baseURI);
      const opened = await fetchOpened(url);
      if (load !== this.#loads) return false;
      messages.hide();
      const { outputBaseUrl, detectBaseUrl } = this.options;
      const base = outputBaseUrl
        ? new URL(outputBaseUrl.replace(/\/?$/, '/'), document.baseURI)
        : detectBaseUrl
          ? url
          : new URL(document.baseURI);
      return await this.show(opened, url, base);
    } catch (error) {
      if (load === this.#loads) this.fail(error);
      return false;
    }
  }

  async show(opened: Opened, url: URL, base = url): Promise<boolean> {
    const contents = new Contents(opened, base, this.options);
    const session = new Session(this, contents, url.href);
    const { fontsUrl, hiddenOpacity } = contents.head;
    if (fontsUrl) loadFonts(contents.files.addressOf(fontsUrl), () => session.redrawn(), session.signal);
    this.frame.root.style.setProperty('--dm-hidden', String(hiddenOpacity));
    this.session = session;
    session.zoom.wish = this.firstZoom ?? 'auto';
    session.start();
    let unshown = showPlace(session, url.hash) ? '' : url.hash;
    await session.stage.settled();
    // Scripts that wait for the window's own event have yet to add their listeners.
    await new Promise((resolve) => setTimeout(resolve));
    if (session.signal.aborted) return false;
    this.events.document.emit('load', { url: url.href });
    if (session.signal.aborted) return false;
    session.announcePage();
    session.scrolled();
    const place = () => {
      if (unshown && showPlace(session, unshown)) unshown = '';
    };
    session.follow(place).catch((error: unknown) => session.fail(error));
    return true;
  }

  unload(): void {
    this.#loads++;
    this.#frame?.messages.hide();
    const { session } = this;
    if (!session) return;
    this.events.document.emit('unload', {});
    session.end();
    this.session = undefined;
  }

  /** A link to another view. Inside a host page, that is shown in this viewer. */
  follow(url: string | undefined, event: MouseEvent): void {
    if (!url || this.isWholePage || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    this.load(url);
  }

  setAutomatic(type: AutoType, options?: AutoOptions): void {
    const known =
      options && picked(options, ['comment', 'label', 'sticky', 'style', 'stamp', 'properties', ...PERMISSIONS]);
    this.automatic = { type, options: known ?? this.automatic.options };
    this.announceMode();
  }

  announceMode(): void {
    const { type, options } = this.automatic;
    this.session?.redrawn();
    this.events.highlights.emit('mode', {
      autohighlight: type !== false,
      autooptions: { ...options },
      selectionmode: this.session?.selection.mode ?? 'none',
    });
  }

  fail(error: unknown): void {
    const message = error instanceof Error ? error.message : String(error);
    if (this.events.document.emit('error', { message })) console.error(`Docmill: ${message}`);
    this.frame.messages.show(`${this.local.DOCUMENT_ERROR} ${message}`, { canClose: true });
  }
}
