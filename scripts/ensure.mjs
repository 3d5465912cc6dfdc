// @ts-check
/** Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a fresh clone. */
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** @param {string} path @returns {number} when it, or any source in it, last changed; 0 if it does not exist */
function changed(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats || path === join('reports', 'out') || path.endsWith('.test.ts')) return 0;
  return stats.isDirectory()
    ? Math.max(0, ...readdirSync(path).map((name) => changed(join(path, name))))
    : stats.mtimeMs;
}

/** @param {string} command @returns {void} */
function run(command) {
  console.error(`> ${command}`);
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(2);
}

if (changed('node_modules/.package-lock.json') < changed('package-lock.json')) run('npm ci --include=dev');

const sources = ['framework', 'adapters', 'reports', 'runner', 'tsconfig.json', 'scripts/build.mjs'];
// The stylesheet is the last thing that the build writes.
if (changed('dist/reports/viewer/viewer.css') < Math.max(...sources.map(changed))) run('npm run build');
