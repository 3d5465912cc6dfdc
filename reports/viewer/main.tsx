import { render } from 'preact';
import type { Attachments } from '../../framework/results/record';
import { App } from './app';
import { bytesOf } from './paint';
import { prepareForPrint } from './printed';
import type { Run } from './run';

function embedded(id: string): string {
  return document.getElementById(id)?.textContent ?? '';
}

async function unpack(base64: string): Promise<Attachments> {
  return new Response(new Blob([bytesOf(base64)]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

const root = document.getElementById('app') as HTMLElement;
const run: Run = JSON.parse(embedded('run'));
// The list shows at once, and pictures and traces follow.
render(<App run={run} />, root);
void unpack(embedded('attachments')).then((attachments) => {
  render(<App run={run} attachments={attachments} />, root);
  prepareForPrint(run, attachments);
});
