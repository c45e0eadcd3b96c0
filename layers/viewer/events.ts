import type { PageType } from '../core/model/view-format.js';
import type { AutoOptions } from './marks/mark.js';
import type { ViewerOptions } from './options.js';
import type { RectRange, TextRange, ViewRange } from './ranges.js';

export const POINTER_EVENTS = [
  'mousedown',
  'mouseup',
  'click',
  'dblclick',
  'contextmenu',
  'mousemove',
  'mouseover',
  'mouseout',
  'touchstart',
  'touchend',
  'touchmove',
  'touchcancel',
] as const;

export type PointerEventName = (typeof POINTER_EVENTS)[number];

export type PointerEvents<Detail> = Record<PointerEventName, Detail & { srcEvent: MouseEvent | TouchEvent }>;

type Nothing = Record<string, never>;

export type Features = Record<
  'zoom' | 'fitpage' | 'rotate' | 'pages' | 'highlights' | 'textselection' | 'rectselection' | 'cellselection',
  boolean
>;

export interface PageChange {
  page: number;
  features: Features;
  width: number;
  height: number;
  type: PageType;
  notes?: boolean;
}

export interface Corner {
  pageIndex: number;
  x: number;
  y: number;
}

export interface DocumentEvents {
  load: { url: string };
  unload: Nothing;
  done: Nothing;
  zoom: { zoom: number; mode: string | undefined };
  rotate: { angle: number };
  idle: Nothing;
  error: { message: string };
  select: { selection: ViewRange | undefined; empty: boolean; highlightid: number | undefined };
  scroll: { viewUpperLeft: Corner; viewLowerRight: Corner };
  keydown: { srcEvent: KeyboardEvent };
  showmessage: { message: string; modal: boolean; progress: boolean };
  change: PageChange;
  progress: { percentDone: number };
  hidemessage: Nothing;
  optionschanged: Partial<ViewerOptions>;
}

type OfHighlight = { highlightid: number };

export interface HighlightEvents
  extends PointerEvents<OfHighlight>,
    Record<'add' | 'remove' | 'move' | 'comment', OfHighlight> {
  mode: { autohighlight: boolean; autooptions: AutoOptions; selectionmode: string };
  activate: OfHighlight & { before: boolean; after: boolean };
}

export interface Hyperlink {
  url: string;
  alt: string | undefined;
  external: boolean;
  range: TextRange | RectRange | undefined;
  target: HTMLElement | undefined;
}

export interface Attachment {
  attachment: number;
  name: string;
  url?: string;
  form?: 'html';
}

export type Edge = 'top' | 'bottom' | 'left' | 'right';

export type ToolbarEvents = Record<
  'add' | 'remove' | 'resize' | 'show' | 'hide',
  { id: number; edge: Edge; width: number; height: number }
>;

export interface Listening<Events> {
  addEventListener<Name extends keyof Events>(name: Name, listener: (event: CustomEvent<Events[Name]>) => void): void;
  removeEventListener<Name extends keyof Events>(
    name: Name,
    listener: (event: CustomEvent<Events[Name]>) => void,
  ): void;
}

export class Emitter<Events> {
  readonly #target = new EventTarget();

  readonly listening: Listening<Events> = {
    addEventListener: (name, listener) => this.#target.addEventListener(name as string, listener as EventListener),
    removeEventListener: (name, listener) =>
      this.#target.removeEventListener(name as string, listener as EventListener),
  };

  /** False if a listener has prevented the default. */
  emit<Name extends keyof Events>(name: Name, detail: Events[Name]): boolean {
    return this.#target.dispatchEvent(new CustomEvent(name as string, { detail, cancelable: true }));
  }
}

export function newEmitters() {
  return {
    document: new Emitter<DocumentEvents>(),
    pages: new Emitter<{ change: PageChange; add: { startPage: number } }>(),
    highlights: new Emitter<HighlightEvents>(),
    hyperlinks: new Emitter<PointerEvents<Hyperlink>>(),
    archive: new Emitter<PointerEvents<{ nodeid: number; name: string; url: string | undefined }>>(),
    attachments: new Emitter<PointerEvents<Attachment>>(),
    toolbars: new Emitter<ToolbarEvents>(),
  };
}
