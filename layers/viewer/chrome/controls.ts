import { button } from '../dom.js';
import { type IconName, icon } from './icons.js';

export function iconButton(name: IconName, label: string, onClick: () => void): HTMLButtonElement {
  const element = button({ class: 'dm-tool', title: label, 'aria-label': label }, onClick, icon(name));
  // A click must leave the selection and the keys with the document.
  element.onmousedown = (event) => event.preventDefault();
  return element;
}

/** Only if it differs, since a screen reader tells of every change. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setState(
  element: HTMLElement,
  name: 'pressed' | 'expanded' | 'selected' | 'current',
  isOn: boolean,
): void {
  if (element.getAttribute(`aria-${name}`) !== String(isOn)) element.setAttribute(`aria-${name}`, String(isOn));
}
