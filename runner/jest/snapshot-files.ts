/** Where glass snapshots are kept, and which of them no test uses. */
import { createHash } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { currentHost, currentRun } from './host';

/** A readable name, and a hash that keeps apart the titles which it runs together. */
export function takeSnapshotFile(testName: string, name: string | undefined): string {
  const [run, { file }] = [currentRun(), currentHost()];
  const label = `${testName} ${name ?? (run.snapshots += 1)}`;
  const slug = label
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 100);
  const hash = createHash('sha256').update(`${run.occurrence} ${label}`).digest('hex').slice(0, 6);
  return join(dirname(file), '__glass__', basename(file), `${slug}-${hash}.png`);
}
