/** Colour modules through the command. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { outcomes, project, suite } from './project';

test('a wrong colour picture fails, and its cause is named', () => {
  const user = project({ 'a.suite.ts': readFileSync(join(__dirname, 'fixtures/colour.suite.ts'), 'utf8') });
  user.lcdrig('run');
  const { tests, counts } = user.results();
  expect(counts).toMatchObject({ passed: 1, failed: 5 });
  expect(Object.fromEntries(tests.map(({ title, checks }) => [title, JSON.stringify(checks)]))).toMatchObject({
    exchanged: expect.stringMatching(/red and blue.*send 36 00/i),
    turned: expect.stringMatching(/180.*send 36 00/),
    'wrong format': expect.stringContaining('sent in the 16-bit-565 format, but F0 selects 16-bit-packed'),
    'stuck line': expect.stringContaining('D11 is stuck low'),
  });
});

test('each pixel is compared at the depth that it was written with', () => {
  const tests = `const [dim, corner] = [patterns.solid('#070307'), { x: 0, y: 0, width: 1, height: 1 }];
    beforeEach(async () => {
      await dut.display.init({ format: '16-bit-565' });
      await dut.display.init({ format: '24-bit' });
      await dut.display.draw(dim);
      await dut.display.send(ssd196x.pixelFormat({ format: '16-bit-565' }), ...ssd196x.window(corner), ssd196x.writeMemory());
      await dut.bus.data(0);
    });
    test('right', () => expect(dut).toShow(dim));
    test('wrong in the low bits', () => expect(dut).toShow(patterns.blank()));`;
  const user = project({ 'a.suite.ts': suite(tests, "{ chip: 'ssd1963', glass: { width: 8, height: 4 } }") });
  user.lcdrig('run');
  expect(user.results().tests.map(({ checks }) => checks[0].score.wrongPixels)).toEqual([0, 31]);
});

test('the camera judges colour', () => {
  const tests = `beforeEach(async () => { await dut.display.init(); await dut.display.draw(patterns.colourBars()); });
    test('good', () => expect(dut).toShow(patterns.colourBars()));
    test('exchanged', async () => { await dut.bus.command(0x36); await dut.bus.data(8); await expect(dut).toShow(patterns.colourBars()); });
    test('open', () => (dut.addFault('open-column:3'), expect(dut).toShow(patterns.colourBars())));`;
  const user = project({ 'a.suite.ts': suite(tests, "{ chip: 'ssd1963', glass: { width: 64, height: 48 } }") });
  user.lcdrig('run', '--camera', '0');
  expect(outcomes(user.results())).toEqual({ good: 'passed', exchanged: 'failed', open: 'failed' });
  expect(user.results().tests[0].checks[0].evidence).toBe('camera');
});

test('300 full frames, 39 million words, leave a report of under 1 MB', () => {
  const tests = `test('plays', async () => {
    await dut.display.init();
    const frame = patterns.gradient().render(dut.module);
    for (let i = 0; i < 300; i++) await dut.display.draw(frame);
    await expect(dut).toShow(frame);
  }, 120000);`;
  const user = project({ 'a.suite.ts': suite(tests, "'ssd1963-480x272'") });
  expect(user.lcdrig('run').status).toBe(0);
  expect(statSync(user.path('reports/out/index.html')).size).toBeLessThan(1e6);
});
