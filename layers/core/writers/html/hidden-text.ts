// How text that its own program does not show is shown: faintly, and with a switch if one is asked for.
import type { Settings } from '../../model/options.js';
import { element, startTag } from './markup.js';

type HiddenText = Settings['hiddenText'];

/** Quotation marks in a document's text are escaped, so only a real attribute matches. */
export function hasHiddenText(html: string): boolean {
  return / class="(\w+ )*hidden"/.test(html);
}

export function hiddenTextCss({ opacity }: HiddenText): string {
  return `.hidden { opacity: ${opacity / 100}; }\n`;
}

/** The page runs no script, so it is a checkbox. Its label is an attribute, to stay out of the page's text. */
export function toggleHtml({ opacity, toggle: label }: HiddenText): string {
  if (!label) return '';
  const css = `
.toggle { position: fixed; top: .5rem; right: .5rem; padding: .2em .6em; border: 1px solid #c9ced6; border-radius: .4em;
  background: #fff; font-size: .9em; cursor: pointer; }
.toggle::after { content: " " attr(title); }
.hidden { opacity: ${opacity / 100 || 1}; }
body:has(.toggle > :not(:checked)) .hidden { display: none; }
@media print { .toggle { display: none; } }
`;
  const box = startTag('input', { type: 'checkbox', 'aria-label': label, checked: opacity > 0 && '' });
  return `\n${element('style', {}, css)}\n${element('label', { class: 'toggle', title: label }, box)}`;
}
