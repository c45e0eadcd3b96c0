// Scripts' own toolbars. Each takes its edge of the room that those before it have left.
import type { Core } from '../core.js';
import { batched, make } from '../dom.js';
import type { Edge, ToolbarEvents } from '../events.js';

export interface ToolbarOptions {
  /** Its height or width in pixels. Without one, that of its element. */
  size?: number | 'auto';
  visible?: boolean;
  /** CSS, for its side towards the document. */
  border?: string;
  /** It lies over the document. */
  overlay?: boolean;
}

/** The id that `add` gave, or an edge for all that are on it. */
export type ToolbarId = number | Edge | 'all';

interface Toolbar extends ToolbarOptions {
  id: number;
  edge: Edge;
  holder: HTMLElement;
  measured?: string;
}

const OPPOSITE: Record<Edge, Edge> = { top: 'bottom', bottom: 'top', left: 'right', right: 'left' };

export class Toolbars {
  /** What a script has said of the default toolbar and the status bar. */
  readonly usualShown: Partial<Record<Edge, boolean>> = {};
  #all: Toolbar[] = [];
  #lastId = 0;
  readonly #sizes = new ResizeObserver(batched(() => this.layOut(), requestAnimationFrame));

  constructor(
    private readonly dock: HTMLElement,
    private readonly middle: HTMLElement,
    private readonly core: Core,
    private readonly usual: Partial<Record<Edge, HTMLElement>>,
  ) {}

  add(edge: Edge, element: Element, options: ToolbarOptions): number {
    if (!Object.hasOwn(OPPOSITE, edge))
      throw new TypeError(`A toolbar's edge is top, bottom, left or right, not ${edge}.`);
    const toolbar = { ...options, id: ++this.#lastId, edge, holder: make('div', { class: 'dm-toolbar' }, element) };
    this.#all.push(toolbar);
    this.dock.append(toolbar.holder);
    this.#sizes.observe(toolbar.holder);
    this.layOut();
    this.#tell('add', toolbar);
    return toolbar.id;
  }

  remove(id: ToolbarId): void {
    this.#showUsual(id, false);
    for (const toolbar of this.#chosen(id)) {
      this.#all = this.#all.filter((other) => other !== toolbar);
      this.#sizes.unobserve(toolbar.holder);
      toolbar.holder.remove();
      this.layOut();
      this.#tell('remove', toolbar);
    }
  }

  show(id: ToolbarId, visible: boolean): void {
    this.#showUsual(id, visible);
    for (const toolbar of this.#chosen(id).filter((one) => Boolean(one.visible) !== visible)) {
      toolbar.visible = visible;
      this.layOut();
      this.#tell(visible ? 'show' : 'hide', toolbar);
    }
  }

  resize(id: ToolbarId, size: number | 'auto'): void {
    for (const toolbar of this.#chosen(id)) toolbar.size = size;
    this.layOut();
  }

  layOut(): void {
    const taken: Record<Edge, number> = { top: 0, bottom: 0, left: 0, right: 0 };
    const insets = () => `inset:${taken.top}px ${taken.right}px ${taken.bottom}px ${taken.left}px`;
    const resized: Toolbar[] = [];
    for (const toolbar of this.#all) {
      const { edge, holder, size, border, overlay, visible } = toolbar;
      const isFlat = edge === 'top' || edge === 'bottom';
      holder.hidden = !visible;
      holder.style.cssText = `${insets()};${OPPOSITE[edge]}:auto;${isFlat ? 'height' : 'width'}:${Number(size) >= 0 ? `${Number(size)}px` : 'auto'}`;
      holder.style.setProperty(`border-${OPPOSITE[edge]}`, border ?? '');
      if (!overlay) taken[edge] += isFlat ? holder.offsetHeight : holder.offsetWidth;
      const measured = holder.offsetParent ? `${holder.offsetWidth} ${holder.offsetHeight}` : undefined;
      if (measured && toolbar.measured && measured !== toolbar.measured) resized.push(toolbar);
      toolbar.measured = measured;
    }
    this.middle.style.cssText = insets();
    for (const toolbar of resized) this.#tell('resize', toolbar);
  }

  #chosen(id: ToolbarId): Toolbar[] {
    return this.#all.filter((toolbar) => id === 'all' || id === toolbar.edge || id === toolbar.id);
  }

  /** An edge where a script has none means the viewer's own. */
  #showUsual(id: ToolbarId, isShown: boolean): void {
    if (id === 'all' || this.#chosen(id).length === 0)
      for (const edge of ['top', 'bottom'] as const) if (id === 'all' || id === edge) this.setUsual(edge, isShown);
  }

  setUsual(edge: 'top' | 'bottom', isShown: boolean): void {
    this.usualShown[edge] = isShown;
    (this.usual[edge] as HTMLElement).hidden = !isShown;
    this.core.session?.refresh();
  }

  #tell(name: keyof ToolbarEvents, { id, edge, holder }: Toolbar): void {
    this.core.events.toolbars.emit(name, { id, edge, width: holder.offsetWidth, height: holder.offsetHeight });
  }
}
