import { spawnSync } from 'node:child_process';

function complaints(file, source) {
  const args = ['eslint', '--format', 'json', '--stdin', '--stdin-filename', file];
  const [{ messages }] = JSON.parse(spawnSync('npx', args, { input: source, encoding: 'utf8' }).stdout);
  return messages.filter(({ ruleId }) => ruleId === 'lcdrig/imports').map(({ message }) => message);
}

test('the linter refuses an import from above, from beside, and from inside a family', () => {
  const from = (...paths) => paths.map((path) => `export type {} from '${path}';\n`).join('');
  expect(complaints('framework/glass/new.ts', from('../base/words', '../bus/port', '../results/record'))).toEqual([
    'framework/glass/ may not import framework/bus/.',
    'framework/glass/ may not import framework/results/.',
  ]);
  expect(complaints('framework/rig/new.ts', from('../chips/registry', '../chips/segment/board'))).toEqual([
    'Reach a family through the registry.',
  ]);
});

test('the linter refuses a circle of type imports within one folder', () => {
  expect(complaints('framework/bus/port.ts', "import type { Trace } from './trace';")).toEqual([
    expect.stringMatching(/^A circle: framework.bus.port.ts > framework.bus.trace.ts > /),
  ]);
});
