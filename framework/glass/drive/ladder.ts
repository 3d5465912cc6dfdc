/** The chain of resistors that makes a driver's levels. */
import { InputError } from '../../base/errors';
import { quoted } from '../../base/input/files';
import { rounded, supplyLevels, type GlassDrive } from './waveforms';

export const USUAL_OHMS = 4700;

export interface Ladder {
  /** From the top down: R, R, (b - 4) R, R, R at a high bias. */
  readonly ohms: readonly number[];
  /** At both ends and between the resistors, from the top down. */
  readonly tapsPerVolt: readonly number[];
  /** These need the drive voltage. The current is the ladder's own, with no glass on it. */
  readonly tapVolts?: readonly number[];
  readonly microamps?: number;
}

/** `resistorOhms` is R, which drops 1/b of the voltage. Static drive has no ladder. */
export function ladderOf(drive: GlassDrive, resistorOhms: number): Ladder | undefined {
  if (drive.commons === 1) return undefined;
  const { bias, volts } = drive;
  const total = bias * resistorOhms;
  const tapsPerVolt = supplyLevels(drive);
  const tidy = (value: number): number => Number(value.toPrecision(9));
  const ohms = tapsPerVolt.slice(1).map((tap, i) => tidy((tapsPerVolt[i] - tap) * total));
  if (volts === undefined) return { ohms, tapsPerVolt };
  const tapVolts = tapsPerVolt.map((tap) => tidy(tap * volts));
  return { ohms, tapsPerVolt, tapVolts, microamps: rounded((1e6 * volts) / total) };
}

const MULTIPLIERS: Readonly<Record<string, number>> = { '': 1, R: 1, r: 1, k: 1e3, K: 1e3, M: 1e6 };

/** Reads 2200, 2.2k, 2k2, 470R or 1M, with or without the unit. */
export function parseOhms(what: string, text: string): number {
  const bare = text.trim().replace(/\s*(ohms?|[\u03a9\u2126])$/i, '');
  const [, whole, letter, fraction] =
    /^(\d+)([RrkKM])(\d+)$/.exec(bare) ?? /^(\d*\.?\d+) ?([RrkKM]?)$/.exec(bare) ?? [];
  const ohms = Number(fraction ? `${whole}.${fraction}` : whole) * MULTIPLIERS[letter];
  if (ohms > 0 && Number.isFinite(ohms)) return ohms;
  throw new InputError(`${what} takes a resistance above 0, such as 2200, 2.2k or 2k2, not ${quoted(text)}`);
}
