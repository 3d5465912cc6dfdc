/** A colour module that holds the right pixels, and shows none of them. */
import { outcomes, project, suite } from './project';

test('a panel with no signal or no backlight fails toShow, with the cause', () => {
  const tests = `const picture = patterns.quadrants();
    const after = async (...commands) => {
      await dut.display.init();
      await dut.display.draw(picture);
      await dut.display.send(...commands);
      await expect(dut).toShow(picture);
    };
    test('dim', () => after(ssd196x.pwm({ divider: 8, enabled: true, duty: 16 })));
    test('unlit', () => after(ssd196x.pwm({ divider: 8, enabled: true, duty: 0 })));
    test('slow', () => after(ssd196x.pixelClock({ fpr: 20 })));
    test('short', () => after(ssd196x.horizontalPeriod({ total: 60 })));
    test('reset', () => after(ssd196x.gpioValue({ levels: 0 })));`;
  const glass = "{ width: 64, height: 48, needsBacklight: 'pwm', resetGpio: 3 }";
  const user = project({ 'a.suite.ts': suite(tests, `{ chip: 'ssd1963', glass: ${glass} }`) });
  const { stderr } = user.lcdrig('run');
  expect(outcomes(user.results())).toEqual({
    dim: 'passed',
    unlit: 'failed',
    slow: 'failed',
    short: 'failed',
    reset: 'failed',
  });
  for (const cause of ['duty is 0', 'Raise E6', 'Raise the total', 'holds the panel in reset'])
    expect(stderr).toContain(cause);
});
