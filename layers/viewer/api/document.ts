import type { Core } from '../core.js';
import type { ViewerOptions } from '../options.js';
import type { HiddenMode } from '../stages/stage.js';
import type { ZoomMode } from '../zoom.js';
import { findingApi } from './finding.js';
import { propertiesOf } from './properties.js';
import { selectingApi } from './selecting.js';

export function documentApi(core: Core) {
  const zoom = () => core.session?.look.zoom ?? (typeof core.firstZoom === 'number' ? core.firstZoom : 1);
  const step = (direction: 1 | -1) => {
    core.session?.zoom.step(direction);
    return zoom();
  };
  const setOptions = (given: Partial<ViewerOptions>): void => {
    const known = Object.entries(given).filter(([name]) => Object.hasOwn(core.options, name));
    const changes = { ...(given.nochrome && { scrollMode: 'single' as const }), ...Object.fromEntries(known) };
    Object.assign(core.options, changes);
    core.session?.refresh();
    core.events.document.emit('optionschanged', changes);
  };
  return {
    ...core.events.document.listening,
    ...findingApi(core),
    ...selectingApi(core),
    properties: () => core.session && propertiesOf(core.session.contents.head.metadata),
    /** The option `view.data` of the conversion. */
    externalData: () => core.session?.contents.head.data,
    setOptions,
    zoom(wish?: number | ZoomMode): number {
      if (wish !== undefined && core.session) core.session.zoom.set(wish);
      else core.firstZoom = wish ?? core.firstZoom;
      return zoom();
    },
    zoomIn: (): number => step(1),
    zoomOut: (): number => step(-1),
    /** To that angle, in degrees clockwise from upright. */
    rotate(angle?: number): number {
      if (angle !== undefined) core.session?.rotate(angle);
      return core.session?.look.angle ?? 0;
    },
    showHidden(mode?: HiddenMode): HiddenMode {
      const { session } = core;
      if (session?.features.cellselection && mode) {
        session.look.hidden = mode;
        session.refresh();
      }
      return session?.look.hidden ?? 'none';
    },
    updateViewSize: (): void => core.session?.refresh(),
    removeExtraEmailHeaders: (): void => setOptions({ removeExtraEmailHeaders: true }),
    print: async (): Promise<void> => core.session?.print(),
  };
}
