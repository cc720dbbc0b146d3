import { createServer } from 'node:http';
import type { Server, ServerOptions } from 'node:http';
import type { AddressInfo } from 'node:net';
import { hostname } from 'node:os';
import { InputError, RunBroken } from '@kyfan/game';

/** The contents of PEM files. */
export interface Tls {
  cert: string | Buffer;
  key: string | Buffer;
}

const CAUSES = new Map([
  ['EADDRINUSE', 'the port is taken'],
  ['EACCES', 'this user may not use the port'],
  ['EADDRNOTAVAIL', 'this machine has no such address'],
  ['ENOTFOUND', 'the name is unknown'],
]);

export async function makeServer(
  tls: Tls | undefined,
  options: ServerOptions & { handshakeTimeout?: number } = {},
): Promise<Server> {
  if (!tls) return createServer(options);
  const https = await import('node:https');
  try {
    if (!tls.cert.length || !tls.key.length) throw new Error('a file is empty');
    return https.createServer({ ...options, ...tls });
  } catch (error) {
    throw new InputError(
      `the certificate and key cannot be used; they must be a pair in PEM form (${(error as Error).message})`,
    );
  }
}

/** `purpose` follows "cannot" in the message of a failure. */
export function bind(server: Server, host: string, port: number, purpose: string): Promise<AddressInfo> {
  return new Promise((resolve, reject) => {
    // It stays on: a later error, such as running out of descriptors, fails one connection and not the server.
    server.on('error', ({ code = '', message }: NodeJS.ErrnoException) =>
      reject(new RunBroken(`cannot ${purpose} on ${host}:${port}: ${CAUSES.get(code) ?? message}`)),
    );
    server.listen({ host, port }, () => resolve(server.address() as AddressInfo));
  });
}

/** What others connect to, for a server on this host. One that listens on every interface goes by the machine's name. */
export function webSocketUrl(host: string, port: number, isSecure: boolean): string {
  const name = host === '0.0.0.0' || host === '::' ? hostname() : host;
  return `${isSecure ? 'wss' : 'ws'}://${name.includes(':') ? `[${name}]` : name}:${port}`;
}
