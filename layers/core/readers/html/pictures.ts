import type { Picture } from '../../model/document.js';
import { withoutBlanks } from '../../model/metadata.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import { attribute, collapseSpace, type Element } from './nodes.js';

/** An <img>, or nothing for a spacer or a tracking pixel. `locate` finds what an address other than `data:` means. */
export function readPicture(
  img: Element,
  locate: (address: string) => Pick<Picture, 'load' | 'link'>,
): Picture | undefined {
  const pixels = (name: string) => Number(/^(\d+)(px)?$/.exec(attribute(img, name) ?? '')?.[1]);
  const address = attribute(img, 'src')?.trim();
  const description = collapseSpace(attribute(img, 'alt') ?? attribute(img, 'title') ?? '').trim();
  if (!description && (!address || pixels('width') <= 1 || pixels('height') <= 1)) return undefined;
  return withoutBlanks({
    description,
    width: pixels('width') * POINTS_IN_A_PIXEL,
    height: pixels('height') * POINTS_IN_A_PIXEL,
    ...(address && (/^data:/i.test(address) ? { load: async () => dataOf(address) } : locate(address))),
  });
}

function dataOf(url: string): Buffer {
  const comma = url.indexOf(',');
  const bytes = Buffer.from(url.slice(comma + 1))
    .toString('latin1')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(bytes, /;base64$/i.test(url.slice(0, comma)) ? 'base64' : 'latin1');
}
