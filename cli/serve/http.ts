// What both servers do: they listen on this machine alone, and answer only requests that are meant for them.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../../layers/core/model/errors.js';

export const HOST = '127.0.0.1';

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export type Handler = (request: IncomingMessage, response: ServerResponse, url: URL) => Promise<void> | void;

export function originsOn(port: number): string[] {
  return [HOST, 'localhost'].map((host) => new URL(`http://${host}:${port}`).origin);
}

export function portOf(server: Server): number {
  return (server.address() as AddressInfo).port;
}

export function listen(port: number, handle: Handler): Promise<Server> {
  // An upload may take any time.
  const server = createServer({ requestTimeout: 0 }, async (request, response) => {
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cache-Control', 'no-cache');
    try {
      await handle(request, response, urlOf(request, portOf(server)));
    } catch (error) {
      if (response.headersSent) return void response.destroy();
      response.writeHead(error instanceof Refusal ? error.status : 500, {
        'Content-Type': 'text/plain; charset=utf-8',
      });
      response.end(messageOf(error));
    }
  });
  return new Promise((resolve, reject) => server.once('error', reject).listen(port, HOST, () => resolve(server)));
}

/** Another site can point a name of its own at this address, but the browser then says so in these headers. */
function urlOf({ headers: { host, origin }, url = '' }: IncomingMessage, port: number): URL {
  const own = `http://${host?.toLowerCase()}`;
  if (!originsOn(port).includes(own))
    throw new Refusal(403, `This server answers only to ${HOST}:${port} and localhost:${port}.`);
  if (origin !== undefined && origin !== own) throw new Refusal(403, 'This server answers only its own pages.');
  if (!url.startsWith('/')) throw new Refusal(400, 'The address is not a path.');
  return new URL(own + url);
}

export function requireMethod({ method = '' }: IncomingMessage, ...allowed: string[]): void {
  if (!allowed.includes(method)) throw new Refusal(405, `This address takes ${allowed.join(' and ')}, not ${method}.`);
}
