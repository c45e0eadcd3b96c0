// A part's HTML, made fit for any page: it can run nothing, load only pictures, and take none of the host's names.
import type { Files } from '../source/files.js';

const TAGS = new Set(
  `a aside blockquote br code col colgroup dd del div dl dt em figure footer h1 h2 h3 h4 h5 h6 header hr img ins li mark nav ol p pre s span
  strong sub sup table tbody td th tr u ul math menclose mfrac mi mmultiscripts mn mo mover mphantom mprescripts mroot mrow mspace msqrt mstyle
  msub msubsup msup mtable mtd mtext mtr munder munderover none`.split(/\s+/),
);

const ATTRIBUTES = new Set(
  'accent accentunder alt colspan columnalign data-at data-to dir display fence height linethickness mathvariant notation rowspan stretchy title value width'.split(
    ' ',
  ),
);

const LINK_SCHEMES = /^(https?|ftp|mailto|tel):/;

export function fragmentOf(html: string, files: Files): DocumentFragment {
  const template = document.createElement('template');
  // A host's content policy may forbid style attributes, and would report each as it is parsed.
  template.innerHTML = html.replaceAll(' style="', ' data-style="');
  for (const element of template.content.querySelectorAll<HTMLElement>('*')) {
    if (!TAGS.has(element.localName) || element instanceof SVGElement) element.remove();
    else
      for (const { name, value } of [...element.attributes])
        if (!ATTRIBUTES.has(name)) adapt(element, name, value, files);
  }
  return template.content;
}

function adapt(element: HTMLElement, name: string, value: string, files: Files): void {
  element.removeAttribute(name);
  if (name === 'class') element.setAttribute(name, value.replace(/\S+/g, 'dm-d-$&'));
  else if (name === 'id') element.dataset.anchor = value;
  else if (name === 'data-style') element.style.cssText = safeCss(value);
  else if (name === 'href' && element.localName === 'a') setLink(element, value, files);
  else if (name === 'src' && element.localName === 'img') element.setAttribute(name, files.pictureAt(value));
}

export function safeCss(css: string): string {
  return /url\(|image-set\(|\\/i.test(css) ? '' : css;
}

export function setLink(element: HTMLElement, link: string, files: Files): void {
  const isInner = link.startsWith('#');
  let address = link;
  try {
    if (!isInner) address = files.addressOf(link);
  } catch {
    return;
  }
  const isRelative = !/^[^/?#]*:/.test(link);
  if (!isRelative && !LINK_SCHEMES.test(address)) return;
  element.dataset.link = link;
  element.setAttribute('href', address);
  element.setAttribute('draggable', 'false');
  if (isInner) return;
  // In the same tab, it would take the reader's marks with it.
  for (const [name, value] of Object.entries({ target: '_blank', rel: 'noreferrer', title: link }))
    element.setAttribute(name, value);
}
