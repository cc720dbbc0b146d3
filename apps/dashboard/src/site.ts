import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { bind, makeServer, type Tls } from '@kyfan/protocol';
import type { Page } from './html';

const MOST_CONNECTIONS = 512;
const REQUEST_MILLISECONDS = 10_000;

export interface Address {
  /** Loopback by default. */
  host?: string;
  /** Any free port by default. */
  port?: number;
  tls?: Tls;
}

export interface Site {
  /** The page's address, token included. */
  url: string;
  close(): Promise<void>;
}

/** Answers a request that has shown the token, such as `POST /pace/step`, or returns false. */
type Routes = (request: string, response: ServerResponse, query: URLSearchParams) => boolean;

/** Takes over a request for a WebSocket. One from a page has shown the token, and one from a program has not. */
type Upgrade = (request: IncomingMessage, stream: Socket, head: Buffer, isPage: boolean) => void;

export function answer(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${text}\n`);
}

/** A name by which another machine can reach a server that listens on all addresses. */
function reachable(host: string, secure: boolean): string {
  if (host !== '0.0.0.0' && host !== '::') return host.includes(':') ? `[${host}]` : host;
  // A certificate is more likely to name the machine than its address.
  if (secure) return hostname();
  const addresses = Object.values(networkInterfaces()).flat();
  return addresses.find((entry) => entry?.family === 'IPv4' && !entry.internal)?.address ?? '127.0.0.1';
}

/** Serves a page, and further routes, to those who have its token. */
export async function openSite(
  page: Page,
  { host = '127.0.0.1', port = 0, tls }: Address,
  routes?: Routes,
  upgrade?: Upgrade,
): Promise<Site> {
  const scheme = tls ? 'https' : 'http';
  const token = randomBytes(16).toString('hex');
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

  const queryOf = ({ url = '' }: IncomingMessage): URLSearchParams => new URLSearchParams(url.split('?')[1]);
  const hasToken = (request: IncomingMessage): boolean =>
    timingSafeEqual(digest(queryOf(request).get('token') ?? ''), digest(token));
  const isForeign = ({ headers }: IncomingMessage): boolean =>
    headers.origin !== undefined && headers.origin !== `${scheme}://${headers.host}`;

  const handle = (request: IncomingMessage, response: ServerResponse): void => {
    const { url = '', method } = request;
    response.setHeader('Content-Security-Policy', `${page.policy}; frame-ancestors 'none'`);
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Referrer-Policy', 'same-origin');
    response.setHeader('Cache-Control', 'no-store');
    if (isForeign(request)) return answer(response, 403, 'Requests from other origins are refused.');
    const [path] = url.split('?');
    if (!hasToken(request)) {
      return answer(response, 401, 'This page needs its token. Open the whole address that kyfan printed.');
    }
    if (path === '/' && (method === 'GET' || method === 'HEAD')) {
      response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(page.html);
    } else if (!routes?.(`${method} ${path}`, response, queryOf(request)))
      answer(response, 404, 'There is no such page.');
  };

  // The probes find a browser that vanished without a word, which would otherwise keep a run paused.
  const probes = { keepAlive: true, keepAliveInitialDelay: REQUEST_MILLISECONDS };
  const limits = { ...probes, requestTimeout: REQUEST_MILLISECONDS, headersTimeout: REQUEST_MILLISECONDS };
  const server = await makeServer(tls, { ...limits, handshakeTimeout: REQUEST_MILLISECONDS });
  server.maxConnections = MOST_CONNECTIONS;
  if (upgrade) {
    server.on('upgrade', (request: IncomingMessage, stream: Socket, head: Buffer) => {
      const isPage = request.headers.origin !== undefined || queryOf(request).has('token');
      if (!isPage || (hasToken(request) && !isForeign(request))) return upgrade(request, stream, head, isPage);
      stream.on('error', () => stream.destroy());
      stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
    });
  }
  const bound = await bind(server.on('request', handle), host, port, 'serve the page');
  return {
    url: `${scheme}://${reachable(host, !!tls)}:${bound.port}/?token=${token}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
