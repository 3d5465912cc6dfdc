import { checkKeys } from '../../framework/input/arguments';
import { unknownName } from '../../framework/input/nearest';
import { judgeMeasurement, LIMIT_KEYS } from '../../framework/results/limits';
import type { Limits } from '../../framework/results/limits';
import { subjectOf } from '../jest/dut';
import { conclude, refuseNegation } from './conclude';
import type { Context, Result } from './conclude';
import type { Measurement } from './types';

const INSTEAD = 'give the limits that the value should keep';

export function toMeasure(this: Context, received: unknown, reading: string, limits: Limits): Result {
  refuseNegation(this, 'toMeasure', INSTEAD);
  checkKeys('toMeasure', limits, LIMIT_KEYS);
  const { session } = subjectOf('toMeasure', received);
  const { units } = session.module.family;
  if (!Object.hasOwn(units, reading))
    throw new TypeError(`toMeasure: ${unknownName('reading', String(reading), Object.keys(units))}`);
  const { value, evidence } =
    session.connection.observeReadings() ?? ({ value: session.shadow.readings(), evidence: 'none' } as const);
  const check = judgeMeasurement({ title: reading, unit: units[reading], value: value[reading], evidence }, limits);
  // A value that was only calculated must not stand in the record as measured.
  const shown = evidence === 'none' && check.outcome !== 'failed' ? { ...check, value: undefined } : check;
  return conclude(this, 'toMeasure', shown, { lacking: `this rig has no meter for ${reading}` });
}

export function toBeWithinLimits(this: Context, received: unknown, measurement: Measurement): Result {
  refuseNegation(this, 'toBeWithinLimits', INSTEAD);
  checkKeys('toBeWithinLimits', measurement, ['name', 'unit', ...LIMIT_KEYS]);
  const { name, unit, ...limits } = measurement;
  if (typeof name !== 'string' || typeof unit !== 'string')
    throw new TypeError('toBeWithinLimits needs a name and a unit');
  const check = judgeMeasurement({ title: name, unit, value: received, evidence: 'supplied' }, limits);
  return conclude(this, 'toBeWithinLimits', check);
}
