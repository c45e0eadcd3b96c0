import type { ToolbarId, ToolbarOptions } from '../chrome/toolbars.js';
import type { Core } from '../core.js';
import type { Attachment, Edge } from '../events.js';
import { attachmentOf } from '../stages/attachment-list.js';
import { documentApi } from './document.js';
import { highlightsApi } from './highlights.js';
import { pagesApi } from './pages.js';
import { viewApi } from './view.js';

export function viewerApi(core: Core) {
  return {
    view: viewApi(core),
    document: documentApi(core),
    pages: pagesApi(core),
    highlights: highlightsApi(core),
    hyperlinks: core.events.hyperlinks.listening,
    archive: core.events.archive.listening,
    attachments: attachmentsApi(core),
    toolbars: toolbarsApi(core),
    statusbar: statusBarApi(core),
    local: core.local,
  };
}

function attachmentsApi(core: Core) {
  function describe(): Attachment[] | undefined;
  function describe(index: number): Attachment | undefined;
  function describe(index?: number): Attachment | Attachment[] | undefined {
    const contents = core.session?.contents;
    if (!contents?.children.length) return undefined;
    return index === undefined
      ? contents.children.flatMap((_, place) => attachmentOf(contents, place) ?? [])
      : attachmentOf(contents, index);
  }
  const setOptions = ({ cursor, color }: { cursor?: string; color?: string }): void => {
    for (const [name, value] of Object.entries({ cursor, color }))
      if (value) core.frame.root.style.setProperty(`--dm-attachment-${name}`, value);
  };
  // Outside In's own example calls it `style`.
  return { ...core.events.attachments.listening, describe, setOptions, style: setOptions };
}

function toolbarsApi(core: Core) {
  return {
    ...core.events.toolbars.listening,
    add: (edge: Edge, element: Element, options: ToolbarOptions = {}): number =>
      core.frame.toolbars.add(edge, element, options),
    remove: (id: ToolbarId): void => core.frame.toolbars.remove(id),
    show: (id: ToolbarId): void => core.frame.toolbars.show(id, true),
    hide: (id: ToolbarId): void => core.frame.toolbars.show(id, false),
    setsize: (id: ToolbarId, size: number | 'auto'): void => core.frame.toolbars.resize(id, size),
  };
}

function statusBarApi(core: Core) {
  return {
    show: (): void => core.frame.toolbars.setUsual('bottom', true),
    hide: (): void => core.frame.toolbars.setUsual('bottom', false),
    message(text?: string): string {
      if (text !== undefined) core.frame.status.message = String(text);
      return core.frame.status.message;
    },
  };
}
