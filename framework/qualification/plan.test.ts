import { project } from '../../tests/project';
import { loadModule } from '../chips/modules';
import { readPlan } from './plan';
import { planHash } from './plan-hash';

const user = project({ 'my.suite.ts': '// a' });
const read = (plan) => readPlan(loadModule('ssd1815-132x64-icons', '.', 'test'), user.write('p.json', plan));

test('0 and false each leave any part out', () => {
  const parts = ['icons', 'optics', 'drive', 'current', 'powerCycles', 'sleepCycles', 'soakSeconds'];
  for (const value of [0, false]) {
    const plan = read(Object.fromEntries(parts.map((part) => [part, value])));
    expect(parts.map((part) => plan[part])).toEqual([false, false, false, false, 0, 0, 0]);
  }
});

test('limits take units', () => {
  const plan = read({
    optics: { contrast: { min: '3:1' }, uniformity: { min: '80%', marginal: { min: '82,5 %' } } },
    current: { display: { min: '5 uA', max: '0.3 mA' }, sleep: { nominal: '50 nA', percent: '10 %' } },
    drive: { percent: '4 %' },
    soakSeconds: '2 min',
  });
  expect(plan).toMatchObject({
    optics: { contrast: { min: 3 }, uniformity: { min: 80, marginal: { min: 82.5 } } },
    current: { display: { min: 5, max: 300 }, sleep: { nominal: 0.05, percent: 10 } },
    drive: { percent: 4 },
    soakSeconds: 120,
  });
});

test.each([
  [{ optics: { uniformity: { min: 0.75 } } }, 'would pass nearly every module. Did you mean "75 %"?'],
  [{ optics: { crosstalk: { max: 0.05 } } }, 'would fail nearly every module. Did you mean "5 %"?'],
  [{ optics: { contrast: { min: 0.5 } } }, 'would pass nearly every module'],
  [{ optics: { uniformity: { max: 75 } } }, 'has no min'],
  [{ current: { display: { max: 0.2 } } }, 'Did you mean "200 µA"?'],
  [{ current: { sleep: { max: 5000 } } }, 'Did you mean "5 µA"?'],
  [{ current: { display: { max: '3 V' } } }, '"3 V" cannot be given in "µA"'],
  [{ current: { display: { min: '1 mA', max: 200 } } }, 'a min above its max'],
  [{ current: { display: { max: '1,200 uA' } } }, 'is ambiguous'],
  [{ drive: { percent: 0.06 } }, 'Did you mean "6 %"?'],
  [{ soakSeconds: '200 h' }, 'at most 604800'],
  [{ serial: 'A(' }, 'must be a regular expression'],
])('%j is questioned', (plan, words) => expect(() => read(plan)).toThrow(words));

test('an odd limit with its unit is taken at its word', () => {
  expect(read({ current: { display: { max: '0.2 µA' } } }).current.display).toEqual({ max: 0.2 });
});

test("a plan's hash follows its limits and its suites' text, and not its name or spelling", () => {
  const plan = { suites: ['my.suite.ts'], current: { display: { min: 5, max: 200 } } };
  const hash = planHash(read(plan));
  expect(planHash(read({ ...plan, name: 'b', current: { display: { max: '0.2 mA', min: 5 } } }))).toBe(hash);
  expect(planHash(read({ ...plan, current: { display: { min: 5, max: 201 } } }))).not.toBe(hash);
  user.write('my.suite.ts', '// b');
  expect(planHash(read(plan))).not.toBe(hash);
});
