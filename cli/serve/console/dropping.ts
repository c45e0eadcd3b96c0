// Takes files and folders that are dragged onto the page or chosen, and uploads them one by one.
import { button, make } from '../../../layers/viewer/dom.js';
import type { Setup } from '../protocol.js';
import { upload } from './server.js';

type Named = [name: string, file: File];

export function dropZone(setup: Setup, onUploaded: (key: string, isFirst: boolean) => void): HTMLElement {
  const input = make('input', { type: 'file', multiple: true, hidden: true });
  const uploads = make('ul', { class: 'uploads', 'aria-live': 'polite' });
  let queue = Promise.resolve();
  const fail = (row: HTMLElement, name: string, error: unknown) =>
    row.replaceChildren(
      make('span', { class: 'failed', role: 'alert' }, `${name}: ${(error as Error).message}`),
      button({}, () => row.remove(), 'Dismiss'),
    );

  const send = async (files: AsyncIterable<Named> | Named[]) => {
    let isFirst = true;
    for await (const [name, file] of files) {
      const bar = make('progress', { 'aria-label': name });
      const row = uploads.appendChild(make('li', {}, make('bdi', {}, name), bar));
      try {
        if (file.size > setup.mostUploadBytes)
          throw new Error(`It is larger than ${setup.mostUploadBytes / 1e6} MB. Copy it into the drop folder.`);
        onUploaded(await upload(name, file, (share) => Object.assign(bar, { value: share || 0 })), isFirst);
        isFirst = false;
        row.remove();
      } catch (error) {
        fail(row, name, error);
      }
    }
  };
  const add = (files: AsyncIterable<Named> | Named[]) => {
    queue = queue
      .then(() => send(files))
      .catch((error: unknown) => fail(uploads.appendChild(make('li')), 'A folder', error));
  };

  input.onchange = () => {
    add([...(input.files ?? [])].map((file) => [file.name, file]));
    input.value = '';
  };
  const { classList } = document.body;
  addEventListener('dragover', (event) => {
    event.preventDefault();
    classList.add('dragging');
  });
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || classList.remove('dragging'));
  addEventListener('drop', (event) => {
    event.preventDefault();
    classList.remove('dragging');
    // The items are gone once this handler returns.
    const items = [...(event.dataTransfer?.items ?? [])].map((item) => ({
      entry: item.webkitGetAsEntry(),
      file: item.getAsFile(),
    }));
    add(items.flatMap(({ entry, file }): Named[] => (file && !entry?.isDirectory ? [[file.name, file]] : [])));
    for (const { entry } of items) if (entry?.isDirectory) add(filesIn(entry));
  });
  const zone = make(
    'div',
    { class: 'drop' },
    make('p', {}, 'Drag files or folders here'),
    button({}, () => input.click(), 'Choose files'),
    make('small', { title: setup.drop }, `or copy them into the folder “${setup.drop.split(/[\\/]/).at(-1)}”`),
    input,
  );
  return make('div', {}, zone, uploads);
}

async function* filesIn(entry: FileSystemEntry): AsyncGenerator<Named> {
  if (entry.isFile) {
    yield [
      entry.fullPath.slice(1),
      await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle)),
    ];
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = () => new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
  for (let entries = await next(); entries.length > 0; entries = await next())
    for (const inner of entries) yield* filesIn(inner);
}
