import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { RunRecord } from '../framework/results/record';

/** The build bundles the viewer beside this file. */
function asset(name: string): string {
  return readFileSync(join(__dirname, 'viewer', name), 'utf8');
}

/** One page that needs nothing else. Users' text reaches it only as JSON, which the viewer shows as text. */
export function renderHtml({ pictures, photos, traces, ...run }: RunRecord): string {
  const script = asset('viewer.js');
  const hash = createHash('sha256').update(script).digest('base64');
  const attachments = gzipSync(JSON.stringify({ pictures, photos, traces }), { level: 3 }).toString('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>lcdrig report: ${run.verdict}</title>
<style>${asset('viewer.css')}</style>
</head>
<body>
<div id="app"></div>
<noscript>Verdict: ${run.verdict}. The rest of this page needs JavaScript; results.json holds the same data.</noscript>
<script id="run" type="application/json">${JSON.stringify(run).replaceAll('<', '\\u003c')}</script>
<script id="attachments" type="application/gzip">${attachments}</script>
<script>${script}</script>
</body>
</html>
`;
}
