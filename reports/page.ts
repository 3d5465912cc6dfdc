import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The title and `withoutScript` are HTML, and so never users' text. */
interface Page {
  /** The name of the script and the stylesheet that draw it. */
  bundle: string;
  title: string;
  withoutScript: string;
  /** Data for the script, by element id. */
  json: Record<string, unknown>;
  gzipped?: Record<string, Buffer>;
  /** Whether its script may speak to the server that it came from. */
  isServed?: boolean;
}

/** The build bundles the viewer beside this file. */
function asset(name: string): string {
  return readFileSync(join(__dirname, 'viewer', name), 'utf8');
}

/** One page that needs nothing else. Users' text reaches it only as JSON, which its script shows as text. */
export function renderPage({ bundle, title, withoutScript, json, gzipped = {}, isServed }: Page): string {
  const script = asset(`${bundle}.js`);
  const hash = createHash('sha256').update(script).digest('base64');
  const data = [
    ...Object.entries(json).map(([id, value]) => [id, 'json', JSON.stringify(value).replaceAll('<', '\\u003c')]),
    ...Object.entries(gzipped).map(([id, bytes]) => [id, 'gzip', bytes.toString('base64')]),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'${isServed ? "; connect-src 'self'" : ''}">
<title>${title}</title>
<style>${asset(`${bundle}.css`)}</style>
</head>
<body>
<div id="app"></div>
<noscript>${withoutScript}</noscript>
${data.map(([id, type, text]) => `<script id="${id}" type="application/${type}">${text}</script>`).join('\n')}
<script>${script}</script>
</body>
</html>
`;
}
