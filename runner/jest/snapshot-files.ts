/** Where glass snapshots are kept, and which of them no test uses. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { currentHost, currentRun } from './host';

const FOLDER = '__glass__';
const OWN_NAME = /-[0-9a-f]{6}\.png$/;

/** The part of Jest's snapshot state that holds what it calls obsolete. */
export interface ObsoleteKeys {
  readonly _updateSnapshot: string;
  readonly _uncheckedKeys: Set<string>;
}

function slugOf(label: string): string {
  return label
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 100);
}

function folderOf(suite: string): string {
  return join(dirname(suite), FOLDER, basename(suite));
}

/** A readable name, and a hash that keeps apart the titles which it runs together. */
export function takeSnapshotFile(testName: string, name: string | undefined): string {
  const [run, host] = [currentRun(), currentHost()];
  const label = `${testName} ${name ?? (run.snapshots += 1)}`;
  const hash = createHash('sha256').update(`${run.occurrence} ${label}`).digest('hex').slice(0, 6);
  const file = join(folderOf(host.file), `${slugOf(label)}-${hash}.png`);
  host.snapshotFiles.add(file);
  return file;
}

function snapshotsIn(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => OWN_NAME.test(name)) : [];
  return names.map((name) => join(folder, name));
}

function remove(files: readonly string[]): void {
  for (const file of files) {
    rmSync(file, { force: true });
    if (readdirSync(dirname(file)).length === 0) rmdirSync(dirname(file));
  }
}

/** Has Jest report those that no test asked for, and removes them under -u. Those of `unfinished` tests are left alone. */
export function sweepSnapshots(state: ObsoleteKeys, unfinished: readonly string[]): void {
  const { file: suite, snapshotFiles } = currentHost();
  const spared = unfinished.map((name) => slugOf(`${name} `));
  const unused = snapshotsIn(folderOf(suite)).filter(
    (file) => !snapshotFiles.has(file) && !spared.some((start) => basename(file).startsWith(start)),
  );
  // Jest's keys end in a number.
  for (const file of unused) state._uncheckedKeys.add(`${relative(dirname(suite), file)} 1`);
  if (state._updateSnapshot === 'all') remove(unused);
}

/** The same for suites that are gone from beside these ones. It gives what to print. */
export function sweepOrphans(suites: readonly string[], removes: boolean): string {
  const homes = [...new Set(suites.map(dirname))].filter((home) => existsSync(join(home, FOLDER)));
  const gone = homes.flatMap((home) =>
    readdirSync(join(home, FOLDER), { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !existsSync(join(home, entry.name)))
      .map(({ name }) => join(home, FOLDER, name))
      .filter((folder) => snapshotsIn(folder).length > 0),
  );
  if (removes) remove(gone.flatMap(snapshotsIn));
  const what = removes ? 'were removed' : 'are obsolete; -u removes them';
  return gone.map((folder) => `The glass snapshots in ${relative('.', folder)} have no suite, and ${what}.\n`).join('');
}
