import { say, warn } from '../terminal/status-line';

/** Tells where a page is served, with a warning if its token would cross a network in the clear. */
export function announcePage(what: string, url: string): void {
  if (!/^https:|^http:\/\/(127(\.\d+){3}|localhost|\[::1\]):/.test(url)) {
    warn('serving the page beyond loopback without TLS: anyone on the network can read it, and its token');
  }
  say(`${what}: ${url}`);
}
