import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Message } from './messages';

export interface Page {
  html: string;
  /** Its Content-Security-Policy: its own script and style, and nothing from anywhere else. */
  policy: string;
}

/** The dashboard as one file. It replays the messages given; without any, it follows the run that serves it. */
export function buildPage(replay?: Message[]): Page {
  return pageOf('dashboard', { replay });
}

/** A bundle and its styles as one file. With `worker`, it may start one from its own site. */
export function pageOf(bundle: string, { replay, worker }: { replay?: Message[]; worker?: boolean } = {}): Page {
  const [script, style] = ['js', 'css'].map((ending) =>
    readFileSync(require.resolve(`#dist/${bundle}.${ending}`), 'utf8'),
  );
  const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = [
    "default-src 'none'",
    ...(worker
      ? [`script-src ${hash(script)} 'wasm-unsafe-eval'`, "worker-src 'self'"]
      : [`script-src ${hash(script)}`]),
    `style-src ${hash(style)}`,
    'img-src data:',
    `connect-src ${replay ? "'none'" : "'self'"}`,
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
  // With no `<` in it, no name can end the element that holds the data.
  const data = replay && JSON.stringify(replay).replaceAll('<', '\\u003c');
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>kyfan</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
${data ? `<script type="application/json" id="replay">${data}</script>` : ''}
<script>${script}</script>
</body>
</html>
`;
  return { html, policy };
}
