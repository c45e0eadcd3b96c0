import type { Core } from '../core.js';
import { button, make, present } from '../dom.js';

/** The one message at a time that lies over the document. A script may show its own in its place. */
export class Messages {
  readonly element = make('div', { class: 'dm-message dm-chrome', role: 'alert' });
  #isShown = false;

  constructor(private readonly core: Core) {}

  show(message: string, { progress = false, canClose = false } = {}): void {
    this.hide();
    this.#isShown = true;
    if (!this.core.events.document.emit('showmessage', { message, modal: progress, progress })) return;
    const close = canClose && button({}, () => this.hide(), this.core.local.OK);
    this.element.append(
      make(
        'div',
        { class: canClose ? undefined : 'dm-waiting' },
        ...present([make('p', {}, message), progress && make('progress', { max: 100, value: 0 }), close]),
      ),
    );
  }

  progress(percentDone: number): void {
    const bar = this.element.querySelector('progress');
    if (this.core.events.document.emit('progress', { percentDone }) && bar) bar.value = percentDone;
  }

  hide(): void {
    if (!this.#isShown) return;
    this.#isShown = false;
    this.core.events.document.emit('hidemessage', {});
    this.element.replaceChildren();
  }
}
