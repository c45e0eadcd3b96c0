// Fetches the files of a view: from its page, from the web, or from a disk, where a browser loads only scripts and frames.
import type { ViewStart } from '../../core/model/view-format.js';
import { make } from '../dom.js';

/** A view's page, as far as it is data. */
export interface Opened {
  start: string;
  inPage: Map<string, () => string>;
}

const DATA_REQUEST = '#docmill-data';
const FRAME_MILLISECONDS = 10_000;

export function openedFrom(page: Document): Opened | undefined {
  const start = page.querySelector('script#docmill-view')?.textContent;
  const files = [...page.querySelectorAll<HTMLElement>('script[data-file]')];
  return start
    ? { start, inPage: new Map(files.map((file) => [file.dataset.file ?? '', () => file.textContent ?? ''])) }
    : undefined;
}

export async function fetchOpened(url: URL): Promise<Opened> {
  const opened = url.protocol === 'file:' ? await openedInFrame(url) : openedFrom(dataElementsOf(await fetchText(url)));
  if (!opened) throw new Error(`${url.href} is not a view that Docmill has made.`);
  return opened;
}

/** A host's content policy would report the rest of the page, though none of it runs. */
function dataElementsOf(html: string): Document {
  const elements = html.match(/<script [^<>]*application\/json[^<>]*>[^<]*<\/script>/g) ?? [];
  return new DOMParser().parseFromString(elements.join(''), 'text/html');
}

/** True if a host page on disk has framed this one for its data. One on the web never answers, since any site could have framed it. */
export function answerFrame({ start, inPage }: Opened): boolean {
  if (location.protocol !== 'file:' || location.hash !== DATA_REQUEST) return false;
  parent.postMessage({ start, files: [...inPage].map(([name, json]) => [name, json()]) }, '*');
  return true;
}

function openedInFrame(url: URL): Promise<Opened | undefined> {
  const frame = make('iframe', { hidden: true, src: new URL(DATA_REQUEST, url).href });
  const done = new AbortController();
  return new Promise<Opened | undefined>((resolve) => {
    const onMessage = ({ source, data }: MessageEvent<{ start?: string; files: [string, string][] }>) => {
      if (source === frame.contentWindow && data?.start)
        resolve({ start: data.start, inPage: new Map(data.files.map(([name, json]) => [name, () => json])) });
    };
    addEventListener('message', onMessage, { signal: done.signal });
    frame.onload = () => setTimeout(resolve, FRAME_MILLISECONDS / 10);
    setTimeout(resolve, FRAME_MILLISECONDS);
    document.body.append(frame);
  }).finally(() => {
    done.abort();
    frame.remove();
  });
}

export function startOf(opened: Opened): ViewStart {
  const start: ViewStart = JSON.parse(opened.start);
  if (start.version !== 1) throw new Error('The view was made by a later Docmill. Load the viewer of that version.');
  return start;
}

async function fetchText(url: URL, cache: RequestCache = 'default'): Promise<string> {
  const response = await fetch(url, { cache }).catch(() => undefined);
  if (response?.ok) return response.text();
  throw new Error(
    `${url.href} could not be loaded: ${response ? `the server answered ${response.status}` : 'there is no connection, or its server does not allow this origin'}.`,
  );
}

export class Files {
  constructor(
    private readonly base: URL,
    private readonly inPage: Opened['inPage'],
  ) {}

  addressOf(url: string): string {
    return new URL(url, this.base).href;
  }

  pictureAt(url: string): string {
    const json = this.inPage.get(url)?.();
    return json ? JSON.parse(json) : this.addressOf(url);
  }

  /** Only where it needs no waiting. */
  atHand<Data>(url: string): Data | undefined {
    const json = this.inPage.get(url)?.();
    return json ? JSON.parse(json) : undefined;
  }

  /** With `isAwaited`, it may have been missing a moment ago. */
  async load<Data>(url: string, isAwaited = false): Promise<Data> {
    const address = new URL(url, this.base);
    if (address.protocol === 'file:') return runScript(address);
    const script = await fetchText(address, isAwaited ? 'no-cache' : 'default');
    return JSON.parse(script.slice(script.indexOf('\n')));
  }
}

function runScript<Data>(address: URL): Promise<Data> {
  const script: HTMLScriptElement & { docmill?: Data } = make('script', { src: address.href, charset: 'utf-8' });
  return new Promise<Data>((resolve, reject) => {
    const settle = () =>
      script.docmill ? resolve(script.docmill) : reject(new Error(`${address.href} could not be loaded.`));
    script.onload = settle;
    script.onerror = settle;
    document.head.append(script);
  }).finally(() => script.remove());
}
