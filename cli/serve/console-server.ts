// The console's page, and the API that only that page may use.
import { readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { readManifest } from '../stored-results.js';
import type { Conversions } from './conversions.js';
import { fileIn } from './documents.js';
import type { DropFolder } from './drop-folder.js';
import { type Handler, originsOn, Refusal, requireMethod } from './http.js';
import type { FileStatus, Setup, ShownManifest } from './protocol.js';
import { saveUpload } from './uploads.js';

const PAGE = `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Docmill</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/console.css">
<script defer src="/main.js"></script>
<noscript>The console needs JavaScript.</noscript>
`;

const built = (name: string) => readFileSync(new URL(`console/${name}`, import.meta.url));

export function consoleFor(setup: Setup, folder: DropFolder, conversions: Conversions): Handler {
  const assets = new Map<string, [mediaType: string, content: string | Buffer]>([
    ['/', ['text/html', PAGE]],
    ['/main.js', ['text/javascript', built('main.js')]],
    ['/console.css', ['text/css', built('console.css')]],
  ]);
  const json = (response: ServerResponse, value: unknown) =>
    void response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(value));

  const routes: Record<string, [method: string, Handler]> = {
    '/api/setup': ['GET', (_, response) => json(response, setup)],
    '/api/files': ['GET', (_, response) => sendStatuses(response, conversions)],
    '/api/manifest': [
      'GET',
      async (_, response, { searchParams }) => {
        const manifest: ShownManifest | undefined = readManifest(
          (await fileIn(setup.out, searchParams.get('path') ?? '')).path,
        );
        if (!manifest) throw new Refusal(404, 'That file is not a manifest.');
        json(response, manifest);
      },
    ],
    '/api/upload': [
      'PUT',
      async (request, response, { searchParams }) => {
        const file = await saveUpload(request, searchParams.get('name') ?? '', setup);
        folder.take(file);
        json(response, { key: file.key });
      },
    ],
  };

  return (request, response, url) => {
    const documents = originsOn(setup.documentsPort).join(' ');
    response.setHeader(
      'Content-Security-Policy',
      `default-src 'self'; img-src data:; frame-src ${documents}; frame-ancestors 'none'; base-uri 'none'`,
    );
    response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
    const [mediaType, content] = assets.get(url.pathname) ?? [];
    const [method = 'GET', handle] = routes[url.pathname] ?? [];
    if (!content && !handle) throw new Refusal(404, 'The console has no such page.');
    requireMethod(request, method);
    if (!handle) return void response.writeHead(200, { 'Content-Type': `${mediaType}; charset=utf-8` }).end(content);
    // A picture or a link on another page sends no Origin.
    if (!['same-origin', 'none'].includes(String(request.headers['sec-fetch-site'] ?? 'none')))
      throw new Refusal(403, 'Only the console itself may use its API.');
    return handle(request, response, url);
  };
}

function sendStatuses(response: ServerResponse, conversions: Conversions): void {
  const send = (status: FileStatus) => response.write(`data: ${JSON.stringify(status)}\n\n`);
  response.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders();
  for (const status of conversions.statuses.values()) send(status);
  conversions.on('status', send);
  response.on('close', () => conversions.off('status', send));
}
