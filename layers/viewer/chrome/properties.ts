import { make } from '../dom.js';
import type { Session } from '../session.js';
import { iconButton } from './controls.js';

/** "lastModifiedBy" becomes "Last modified by". */
function inWords(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`).replace(/^./, (first) => first.toUpperCase());
}

export function showProperties({ contents, core, local }: Session): void {
  const { name, format, metadata } = contents.head;
  const { custom, ...standard } = metadata;
  const plain = Object.entries(standard).filter(([, value]) => typeof value !== 'object' || Array.isArray(value));
  const rows: [string, unknown][] = [
    [local.NAME, name],
    [local.FORMAT, format.name],
    ...plain.map(([key, value]): [string, unknown] => [inWords(key), value]),
    ...Object.entries(custom),
  ];
  const list = make(
    'dl',
    {},
    ...rows.flatMap(([key, value]) =>
      value === '' ? [] : [make('dt', {}, key), make('dd', { dir: 'auto' }, [value].flat().join(', '))],
    ),
  );
  const losses =
    contents.notices.length > 0 &&
    make(
      'div',
      { class: 'dm-lost' },
      make('h3', {}, local.INCOMPLETE),
      make('ul', {}, ...contents.notices.map((notice) => make('li', {}, notice))),
    );
  const dialog: HTMLDialogElement = make(
    'dialog',
    { class: 'dm-dialog dm-chrome', 'aria-label': local.PROPERTIES },
    make(
      'header',
      {},
      make('h2', {}, local.PROPERTIES),
      iconButton('close', local.CLOSE, () => dialog.close()),
    ),
    losses,
    list,
  );
  dialog.onclose = () => dialog.remove();
  core.frame.root.append(dialog);
  dialog.showModal();
}
