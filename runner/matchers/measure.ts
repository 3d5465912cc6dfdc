import { checkKeys } from '../../framework/base/input/arguments';
import { unknownName } from '../../framework/base/input/nearest';
import { LIMIT_KEYS, type ReadingLimits } from '../../framework/base/limits';
import { judgeMeasurement, judgeMetered } from '../../framework/results/measurement';
import { subjectOf } from '../jest/dut';
import { conclude, refuseNegation, type Context, type Result } from './conclude';
import type { Measurement } from './types';

const INSTEAD = 'give the limits that the value should keep';

export function toMeasure(this: Context, received: unknown, reading: string, given: ReadingLimits): Result {
  refuseNegation(this, 'toMeasure', INSTEAD);
  checkKeys('toMeasure', given, ['name', ...LIMIT_KEYS]);
  const { session } = subjectOf('toMeasure', received);
  const { units } = session.module.family;
  if (!Object.hasOwn(units, reading))
    throw new TypeError(`toMeasure: ${unknownName('reading', String(reading), Object.keys(units))}`);
  const { name: title = reading, nominal, ...rest } = given;
  if (typeof title !== 'string' || title.trim() === '') throw new TypeError('toMeasure: name must be some text');
  const { connection, shadow, bus } = session;
  const [unit, calculated] = [units[reading], shadow.readings()[reading]];
  if (nominal === 'formula' && !Number.isFinite(calculated))
    throw new TypeError(
      `toMeasure: no formula gives ${reading} for this module as it is now: give a number as nominal`,
    );
  const limits = { ...rest, nominal: nominal === 'formula' ? calculated : nominal };

  const measured = bus.guarded(() => {
    const metered = connection.measure?.(reading);
    return metered && judgeMetered(title, unit, metered, limits);
  });
  if (measured) return conclude(this, 'toMeasure', measured);

  const seen = connection.observeReadings();
  const evidence = seen?.evidence ?? 'none';
  const check = judgeMeasurement({ title, unit, value: seen ? seen.value[reading] : calculated, evidence }, limits);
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
