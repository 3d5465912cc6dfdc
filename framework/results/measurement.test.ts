import { RigError } from '../base/errors';
import { judgeMetered } from './measurement';

const judge = (value, uncertainty, limits, saturation = undefined) =>
  judgeMetered('sleep', 'µA', { value, uncertainty, saturation, advise: (needed) => `reach ${needed}` }, limits);

test.each([
  [4, 1, { max: 5 }, 'passed'],
  [4.5, 1, { max: 5 }, 'unverified'],
  [6, 1, { max: 5 }, 'unverified'],
  [6.5, 1, { max: 5 }, 'failed'],
  [4.5, 1, { min: 5 }, 'unverified'],
  [3.5, 1, { min: 5 }, 'failed'],
  [5, 3, { min: 4, max: 6 }, 'unverified'],
  [2.5, 1, { max: 5, marginal: { max: 3 } }, 'marginal'],
])('%d ± %d against %j is %s', (value, uncertainty, limits, outcome) => {
  expect(judge(value, uncertainty, limits)).toMatchObject({ outcome, value, uncertainty, evidence: 'meter' });
});

test('a coarse meter is told from a value at its limit', () => {
  expect(judge(1, 9, { max: 5 }).remarks[0]).toContain('too coarse: reach 0.5');
  expect(judge(5, 0.1, { max: 5 }).remarks[0]).toContain('too near the limit');
});

test('saturation fails a lower maximum with no value, and never passes', () => {
  expect(judge(800, 1, { max: 200 }, 'full').outcome).toBe('failed');
  expect(judge(800, 1, { max: 200 }, 'full').value).toBeUndefined();
  for (const limits of [{ max: 900 }, { min: 100 }, { min: 900 }])
    expect(() => judge(800, 1, limits, 'full')).toThrow(RigError);
});
