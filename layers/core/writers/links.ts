import type { Picture } from '../model/document.js';

const SAFE_SCHEMES = new Set(['http', 'https', 'ftp', 'mailto', 'tel']);

/** A document's own anchors get a prefix, so that they cannot take the name of anything else on the page. */
export function anchorId(name: string): string {
  return `at-${name.replace(/[^\p{L}\p{N}_.-]/gu, '_')}`;
}

/** The address to write for a document's link, or nothing if following it could run code or open local files. */
export function safeLink(link: string | undefined): string | undefined {
  // Browsers drop these before they look at the scheme.
  const address = link?.replace(/^[\0- ]+|[\t\n\r]/g, '').trimEnd();
  if (!address || address === '#') return undefined;
  if (address.startsWith('#')) return `#${anchorId(address.slice(1))}`;
  if (/^[\\/]{2}/.test(address)) return address.startsWith('//') ? `https:${address}` : undefined;
  const scheme = /^([^/?#]*):/.exec(address)?.[1];
  return scheme === undefined || SAFE_SCHEMES.has(scheme.toLowerCase()) ? address : undefined;
}

/** Whether it can be written as it is. */
export function isSafeLink(link: string | undefined): boolean {
  return link !== undefined && (link.startsWith('#') || safeLink(link) === link);
}

export const SHOWN_BY_BROWSERS = /^image\/(png|jpeg|gif|webp|avif|bmp)$/;

/** How to write a picture: shown from `source`, or named, with a link if there is one. Nothing remote is shown. */
export function pictureTarget({ url, mediaType = '', link }: Picture): { source?: string; link?: string | undefined } {
  if (url && SHOWN_BY_BROWSERS.test(mediaType)) return { source: url };
  return { link: safeLink(url ?? link) };
}
