// The console's side of the API.
import type { Setup, ShownManifest } from '../protocol.js';

async function answerOf<Value>(address: string): Promise<Value> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

export const fetchSetup = () => answerOf<Setup>('/api/setup');

/** `folder` is a result's, below the output folder. */
export const fetchManifest = (folder: string) =>
  answerOf<ShownManifest>(`/api/manifest?${new URLSearchParams({ path: `${folder}/manifest.json` })}`);

export function folderOfChild(folder: string, { manifest }: ShownManifest['children'][number]): string {
  return `${folder}/${manifest.slice(0, manifest.lastIndexOf('/'))}`;
}

export function documentAddress({ documentsPort }: Setup, folder: string, url: string): string {
  return `http://${location.hostname}:${documentsPort}/${folder.split('/').map(encodeURIComponent).join('/')}/${url}`;
}

/** Gives the key that the file got. Only this older interface tells how far an upload is. */
export function upload(name: string, file: File, onProgress: (share: number) => void): Promise<string> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('PUT', `/api/upload?${new URLSearchParams({ name })}`);
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onload = () =>
      request.status === 200 ? resolve(JSON.parse(request.responseText).key) : reject(new Error(request.responseText));
    request.onerror = () => reject(new Error('It could not be read, or the server has stopped.'));
    request.send(file);
  });
}
