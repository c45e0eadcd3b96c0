// A mail's body as blocks, from plain text or from HTML.
import type { Block } from '../../model/document.js';
import type { Warnings } from '../../model/warnings.js';
import { paragraphsOf } from '../text/plain-text.js';

export function plainBlocks(text: string): Block[] {
  return paragraphsOf(text.replace(/\r\n?/g, '\n').replace(/^\n+/, '').trimEnd());
}

/** A part that the body can show. */
export interface InlinePart {
  /** Without its angle brackets. */
  contentId?: string | undefined;
  location?: string | undefined;
  name?: string | undefined;
}

/** `show` is told of each part that the page refers to, and gives the way to its bytes. */
export async function htmlBodyBlocks<Part extends InlinePart>(
  html: string,
  parts: Part[],
  show: (part: Part) => () => Promise<Uint8Array>,
  warnings: Warnings,
): Promise<Block[]> {
  const { htmlBlocks } = await import('../html/html.js');
  return htmlBlocks(html, warnings, (address) => {
    const id = /^cid:(.*)/is.exec(address)?.[1];
    const isId = (contentId = '') => [contentId, encodeURIComponent(contentId.toWellFormed())].includes(id ?? '');
    const part =
      id === undefined
        ? parts.find(({ location }) => location === address)
        : // Some programs refer to a picture by its file's name.
          (parts.find(({ contentId }) => isId(contentId)) ?? parts.find(({ name }) => name && isId(name)));
    return part && show(part);
  });
}
