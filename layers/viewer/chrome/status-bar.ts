import { make } from '../dom.js';
import { setText } from './controls.js';

/** A script's message, and what the viewer itself has to say. */
export class StatusBar {
  readonly #message = make('span', { class: 'dm-status-message', role: 'status' });
  readonly facts = make('span', { class: 'dm-facts' });
  readonly element = make('div', { class: 'dm-status dm-chrome', hidden: true }, this.#message, this.facts);

  get message(): string {
    return this.#message.textContent ?? '';
  }

  set message(text: string) {
    setText(this.#message, text);
  }
}
