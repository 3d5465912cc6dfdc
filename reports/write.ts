import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileError, writeWhole } from '../framework/base/input/files';
import type { RunRecord } from '../framework/results/record';
import { renderHtml } from './html';
import { renderJunit } from './junit';

const RENDERERS: Record<string, (run: RunRecord) => string> = {
  'results.json': (run) => `${JSON.stringify(run)}\n`,
  'junit.xml': renderJunit,
  'index.html': renderHtml,
};

/** Removes an earlier run's report and these other files, and nothing else. It also shows at once whether the folder is usable. */
export function clearReport(folder: string, others: readonly string[] = []): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const name of [...Object.keys(RENDERERS), ...others]) rmSync(join(folder, name), { force: true });
  } catch (error) {
    throw fileError(folder, error);
  }
}

/** Each file appears whole or not at all. */
export function writeFiles(folder: string, contents: Readonly<Record<string, string>>): void {
  for (const [name, content] of Object.entries(contents)) {
    writeWhole(join(folder, name), (draft) => {
      mkdirSync(folder, { recursive: true });
      writeFileSync(draft, content);
    });
  }
}

/** Gives the page's path. */
export function writeReport(run: RunRecord, folder: string): string {
  for (const [name, render] of Object.entries(RENDERERS)) writeFiles(folder, { [name]: render(run) });
  return join(folder, 'index.html');
}
