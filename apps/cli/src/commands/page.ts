import { say, warn } from '../terminal/status-line';

export function isLocal(url: string): boolean {
  return /^(127(\.\d+){3}|localhost|\[::1\])$/.test(new URL(url).hostname);
}

/** Tells where a page is served, with a warning if its token would cross a network in the clear. */
export function announcePage(what: string, url: string): void {
  if (url.startsWith('http:') && !isLocal(url)) {
    warn('serving the page beyond loopback without TLS: anyone on the network can read it, and its token');
  }
  say(`${what}: ${url}`);
}
