/** A small SSD1963 module through the real onoff, on the virtual Pi. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { docsRig, onVirtualPi, outcomes, project, ROOT } from './project';

jest.setTimeout(900_000);

function wired(width, kind = '8080') {
  const { wr, rd, ...rest } = docsRig('colour').pins;
  const pins = Object.entries({ ...rest, ...(kind === '8080' ? { wr, rd } : { rw: wr, e: rd }) });
  const user = project({
    'lcdrig.rig.json': {
      module: { chip: 'ssd1963', bus: { kind }, glass: { width: 12, height: 32 } },
      pins: Object.fromEntries(pins.filter(([name]) => !(Number(name.slice(1)) >= width))),
    },
  });
  cpSync(join(ROOT, 'suites/ssd196x/picture.suite.ts'), user.path('picture.suite.ts'));
  return user;
}

test.each([
  [16, '8080'],
  [8, '6800'],
])('the picture suite passes on read-back over %i lines of %s', (width, kind) => {
  const user = wired(width, kind);
  expect(user.lcdrig(...onVirtualPi())).toMatchObject({ status: 0 });
  const results = user.results();
  expect(Object.values(outcomes(results))).toEqual(Array(8).fill('passed'));
  const pictures = results.tests.flatMap(({ checks }) => checks).filter((check) => check.kind === 'picture');
  expect(new Set(pictures.map(({ evidence }) => evidence))).toEqual(new Set(['read-back']));
});

test.each([
  ['stuck-data-line:12', /D12/],
  ['stuck-data-line:3,high', /D3/],
  ['crossed-data-lines:9,10', /D9 .* and D10 .* crossed/],
])('%s is named, and nothing passes', (fault, cause) => {
  const { status, stderr } = wired(16).lcdrig(...onVirtualPi(['--fault', fault], ['-t', 'starts']));
  expect(stderr).toMatch(cause);
  expect(status).not.toBe(0);
});
