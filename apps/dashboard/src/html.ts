import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Message } from './messages';

export interface Page {
  html: string;
  /** Its Content-Security-Policy: its own script and style, and nothing from anywhere else. */
  policy: string;
}

/** The whole page as one file. It replays the messages given; without any, it follows the run that serves it. */
export function buildPage(replay?: Message[]): Page {
  const script = readFileSync(require.resolve('#dist/dashboard.js'), 'utf8');
  const style = readFileSync(require.resolve('#dist/dashboard.css'), 'utf8');
  const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = [
    "default-src 'none'",
    `script-src ${hash(script)}`,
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
