import { project } from './project';

const user = project();
const calc = (...args) => user.lcdrig('calc', '--module', ...args);

test("it gives the application note's registers", () => {
  const { sequence } = JSON.parse(calc('ssd1961-480x640', '--json').stdout);
  expect(sequence).toMatch(/C E2.*\nD 1D 02 54\n[^]*C E6.*\nD 03 85 1D\n/);
});

test.each([
  ['ssd1963-800x480', '--crystal', '6.5', '--frame-hz', '50'],
  ['ssd1962-320x240-serial', '--pwm-hz', '300'],
  ['ssd1815-132x64', '--volts', '9'],
])('for %s it prints a trace that replays without an error', (module, ...flags) => {
  const { status, stdout } = calc(module, ...flags);
  expect(status).toBe(0);
  user.write('start.trace', stdout);
  const replayed = user.lcdrig('replay', 'start.trace', '--module', module, '--json');
  expect(JSON.parse(replayed.stdout).findings.filter(({ severity }) => severity === 'error')).toEqual([]);
});

test.each([
  [['ssd1963-800x480', '--frame-hz', '500'], /500 Hz|MHz/],
  [['ssd1963-800x480', '--pwm-hz', '20000'], /6.0 to 1526 Hz/],
  [['ssd1963-800x480', '--crystal', 'ten'], /--crystal takes a number/],
  [['ssd1963-800x480', '--volts', '9'], /volts/],
  [['ssd1815-132x64', '--volts', '40'], /40/],
])('%j is refused', (args, cause) => {
  expect(calc(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
});
