// Serves the output folder. It has a port of its own, so that no document's page has the origin of the console.
import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { VIEW_PAGE } from '../../layers/core/writers/view/names.js';
import { isInside } from '../../shared/local/file-store.js';
import { type Handler, originsOn, Refusal, requireMethod } from './http.js';

const TEXT = 'text/plain; charset=utf-8';

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.xhtml': 'application/xhtml+xml',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.pdf': 'application/pdf',
  '.jpg': 'image/jpeg',
  '.ttf': 'font/ttf',
  ...Object.fromEntries(['png', 'gif', 'webp', 'avif', 'bmp'].map((name) => [`.${name}`, `image/${name}`])),
  ...Object.fromEntries(['.txt', '.md', '.jsonl', '.xml'].map((extension) => [extension, TEXT])),
};

/** The real path of a file in the folder, which is a real path too. A link that leads out of it leads nowhere. */
export async function fileIn(folder: string, relative: string): Promise<{ path: string; size: number }> {
  const path = await realpath(join(folder, relative)).catch(() => undefined);
  const found = path && isInside(folder, path) ? await stat(path) : undefined;
  if (!path || !found?.isFile()) throw new Refusal(404, 'The output folder has no such file.');
  return { path, size: found.size };
}

export function documentsIn(out: string, consolePort: () => number): Handler {
  return async (request, response, url) => {
    requireMethod(request, 'GET', 'HEAD');
    const { path, size } = await fileIn(out, decoded(url.pathname));
    const name = basename(path);
    // A member's own bytes are anybody's, whatever they are called.
    const mediaType = name.startsWith('original.') ? undefined : MEDIA_TYPES[extname(name)];
    const runsScript = name === VIEW_PAGE || mediaType === 'application/pdf';
    response.writeHead(200, {
      'Content-Type': mediaType ?? 'application/octet-stream',
      'Content-Length': size,
      'Content-Security-Policy': `frame-ancestors 'self' ${originsOn(consolePort()).join(' ')}${runsScript ? '' : '; sandbox allow-same-origin allow-popups allow-popups-to-escape-sandbox'}`,
      'Cross-Origin-Resource-Policy': 'same-site',
      ...((!mediaType || url.searchParams.has('download')) && { 'Content-Disposition': 'attachment' }),
    });
    if (request.method === 'HEAD') response.end();
    else await pipeline(createReadStream(path), response);
  };
}

function decoded(pathname: string): string {
  try {
    return decodeURIComponent(pathname);
  } catch {
    throw new Refusal(400, 'The address is not percent-encoded UTF-8.');
  }
}
