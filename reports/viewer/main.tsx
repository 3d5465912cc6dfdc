import { render } from 'preact';
import type { Attachments } from '../../framework/results/record';
import { App } from './app';
import type { Run } from './run';

function embedded(id: string): string {
  return document.getElementById(id)?.textContent ?? '';
}

async function unpack(base64: string): Promise<Attachments> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

const root = document.getElementById('app') as HTMLElement;
const run: Run = JSON.parse(embedded('run'));
// The list shows at once, and pictures and traces follow.
render(<App run={run} />, root);
void unpack(embedded('attachments')).then((attachments) => render(<App run={run} attachments={attachments} />, root));
