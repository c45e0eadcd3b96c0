// The elements that a viewer has with or without a document.
import type { Core } from '../core.js';
import { make } from '../dom.js';
import chrome from '../styles/chrome.css';
import content from '../styles/content.css';
import marks from '../styles/marks.css';
import stages from '../styles/stages.css';
import theme from '../styles/theme.css';
import { Messages } from './messages.js';
import { StatusBar } from './status-bar.js';
import { Toolbars } from './toolbars.js';

let sheet: CSSStyleSheet | undefined;

export class Frame {
  /** For the stage and what lies over it. */
  readonly main = make('div', { class: 'dm-main' });
  /** That, and the sidebar. */
  readonly middle = make('div', { class: 'dm-middle' }, this.main);
  /** For the default toolbar. */
  readonly top = make('div', { class: 'dm-chrome' });
  readonly status = new StatusBar();
  readonly root: HTMLElement;
  readonly messages: Messages;
  readonly toolbars: Toolbars;

  constructor(core: Core) {
    const dock = make('div', { class: 'dm-dock' }, this.middle);
    this.messages = new Messages(core);
    this.toolbars = new Toolbars(dock, this.middle, core, { top: this.top, bottom: this.status.element });
    this.root = make(
      'div',
      { class: 'dm-viewer dm-guest' },
      this.top,
      dock,
      this.status.element,
      this.messages.element,
    );
  }

  attach(container: Element): void {
    if (!sheet) {
      sheet = new CSSStyleSheet();
      sheet.replaceSync([theme, chrome, stages, content, marks].join(''));
      // Unlike a style element, it is allowed under any content policy.
      document.adoptedStyleSheets = [sheet, ...document.adoptedStyleSheets];
    }
    container.append(this.root);
    this.toolbars.layOut();
  }
}
