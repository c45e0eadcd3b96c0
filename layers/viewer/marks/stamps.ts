import { make } from '../dom.js';
import type { Box } from '../geometry.js';
import type { Stamp, StampOptions } from './mark.js';

/** Of a stamp whose picture has not come. */
const USUAL_SIZE = { x: 96, y: 48 };

/** The pictures that scripts have named. A saved mark has only the name, and so can make the viewer fetch nothing. */
export class Stamps {
  readonly #defined = new Map<string, { image: HTMLImageElement; options: StampOptions }>();

  constructor(private readonly onLoad: () => void) {}

  define(name: string, url: string, options: StampOptions): void {
    const image = make('img', { src: url });
    image.onload = this.onLoad;
    this.#defined.set(name, { image, options });
  }

  has(name: string): boolean {
    return this.#defined.has(name);
  }

  /** Where it lies, and its style. */
  lookOf(stamp: Stamp, range: Box): { box: Box; css: string; text: string } {
    const { image, options } = this.#defined.get(stamp.name) ?? {};
    const { sizing = 'scale', opacity = 1, defaultSize } = { ...options, ...stamp };
    const own = image?.naturalWidth ? { x: image.naturalWidth, y: image.naturalHeight } : undefined;
    const isPoint = range.left === range.right && range.top === range.bottom;
    const size = (isPoint ? (defaultSize ?? own ?? USUAL_SIZE) : sizing === 'image' && own) || {
      x: range.right - range.left,
      y: range.bottom - range.top,
    };
    const [left, top] = isPoint ? [range.left - size.x / 2, range.top - size.y / 2] : [range.left, range.top];
    const picture = image
      ? `background:url(${JSON.stringify(image.src)}) 0 0/${sizing === 'stretch' ? '100% 100%' : 'contain'} no-repeat`
      : 'outline:2px dashed';
    return {
      box: { left, top, right: left + size.x, bottom: top + size.y },
      css: `${picture};opacity:${Number(opacity)}`,
      text: image ? '' : stamp.name,
    };
  }
}
