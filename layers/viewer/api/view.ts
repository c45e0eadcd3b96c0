import type { Core } from '../core.js';

/** The build puts it in. */
declare const DOCMILL_VERSION: string;

export function viewApi(core: Core) {
  const size = (side: 'width' | 'height', given: number | string | undefined) => {
    const { root } = core.frame;
    if (given !== undefined) {
      root.style[side] = typeof given === 'number' ? `${given}px` : given;
      core.session?.refresh();
    }
    return side === 'width' ? root.offsetWidth : root.offsetHeight;
  };
  return {
    /** The viewer fills the element, which needs a height of its own. */
    attach(container: Element): void {
      core.frame.attach(container);
      core.session?.refresh();
    },
    detach(): void {
      core.unload();
      core.frame.root.remove();
    },
    /** The address may end in a place, such as `#range=120-135`. False if it was not loaded: the event `error` says why. */
    load: (url: string): Promise<boolean> => {
      if (!core.frame.root.parentNode) throw new Error('Call view.attach() before view.load().');
      return core.load(url);
    },
    unload: (): void => core.unload(),
    fitToContainer(): void {
      size('width', '');
      size('height', '');
    },
    width: (width?: number | string): number => size('width', width),
    height: (height?: number | string): number => size('height', height),
    info() {
      const head = core.session?.contents.head;
      return (
        head && {
          filename: head.name,
          fi: head.format.id,
          fistring: head.format.name,
          product: 'Docmill',
          version: head.engine,
          libversion: DOCMILL_VERSION,
        }
      );
    },
  };
}
