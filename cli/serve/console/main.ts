// The console's page. The address names the result that is shown, so that the browser's Back works.
import { make } from '../../../layers/viewer/dom.js';
import type { FileStatus, Setup } from '../protocol.js';
import { dropZone } from './dropping.js';
import { FileTree, hasResult } from './file-tree.js';
import { resultOf } from './result.js';
import { documentAddress, fetchManifest, fetchSetup } from './server.js';

const WAITS: Record<string, string> = {
  arriving: 'It is still being written. It will be converted when it is whole.',
  queued: 'It waits for its turn.',
  converting: 'It is being converted.',
};

const note = (text: string) => make('p', { class: 'note' }, text);

function chosenFolder(): string {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return '';
  }
}

function start(setup: Setup): void {
  const statuses = new Map<string, FileStatus>();
  const tree = new FileTree();
  const main = make('main');
  const offline = make(
    'p',
    { class: 'problem', role: 'alert', hidden: true },
    'The server has stopped. Run docmill serve again.',
  );
  let showings = 0;

  const show = async () => {
    const [folder, showing] = [chosenFolder(), ++showings];
    const status = statuses.get(folder);
    tree.choose(folder);
    let content: HTMLElement[] = [
      note(status ? (status.message ?? WAITS[status.state] ?? '') : 'Drop a file, or choose one from the list.'),
    ];
    if (folder && (!status || hasResult(status)))
      content = await fetchManifest(folder).then(
        (manifest) => resultOf(manifest, (url) => documentAddress(setup, folder, url)),
        (error: Error) => [note(error.message)],
      );
    if (showing === showings) main.replaceChildren(...content);
  };

  const onUploaded = (key: string, isFirst: boolean) => {
    if (!statuses.has(key)) statuses.set(key, { key, state: 'queued' });
    if (isFirst) location.hash = encodeURIComponent(key);
  };
  document.body.append(
    make('nav', {}, make('h1', {}, 'Docmill'), offline, dropZone(setup, onUploaded), tree.element),
    main,
  );

  const events = new EventSource('/api/files');
  events.onopen = () => Object.assign(offline, { hidden: true });
  events.onerror = () => Object.assign(offline, { hidden: false });
  events.onmessage = ({ data }) => {
    const status: FileStatus = JSON.parse(data);
    const last = statuses.get(status.key);
    statuses.set(status.key, status);
    tree.update(status);
    const isNews = last ? last.state !== status.state : !hasResult(status);
    if (isNews && status.key === chosenFolder()) show();
  };
  addEventListener('hashchange', show);
  show();
}

fetchSetup().then(start, (error: Error) => document.body.append(note(error.message)));
