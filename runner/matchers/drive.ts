import { asGlassDriver } from '../../framework/chips/abilities';
import { judgeDrive, type DriveLimits } from '../../framework/results/drive-check';
import { subjectOf } from '../jest/dut';
import { conclude, refuseNegation, type Context, type Result } from './conclude';
import { sourceOf } from './signals';

const ANY_GLASS: DriveLimits = { dcVolts: 'balanced', frameHz: 'usual' };

export function toDriveGlass(this: Context, received: unknown, limits: DriveLimits = ANY_GLASS): Result {
  refuseNegation(this, 'toDriveGlass', 'give the limits that the drive should keep');
  const { session } = subjectOf('toDriveGlass', received);
  const { model, evidence } = sourceOf(session);
  const driver = asGlassDriver(model);
  if (!driver)
    throw new TypeError(`toDriveGlass: the ${session.module.info.chip.toUpperCase()} does not drive passive glass`);
  const check = judgeDrive('toDriveGlass', { drive: driver.glassDrive(), evidence }, limits);
  return conclude(this, 'toDriveGlass', check, { lacking: 'nothing on this rig measures the voltages on the glass' });
}
