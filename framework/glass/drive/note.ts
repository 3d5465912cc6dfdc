/** What OKI's application note on LCD drivers advises, and the optimum to hold beside it. */
import { figuresOf } from './figures';
import type { GlassDrive } from './waveforms';

/** Slower drive flickers, and faster drive does not charge the pixels. The note gives this one range, for static drive. */
export const FRAME_HZ = { min: 20, max: 200 };

/** For each R of a ladder. */
export const LADDER_OHMS = { min: 1000, max: 10_000 };

/** The bias for each duty. */
// prettier-ignore
export const NOTE_BIAS: ReadonlyMap<number, number> = new Map([
  [1, 1], [2, 2], [3, 3], [4, 3], [7, 4], [8, 4], [11, 4], [12, 4], [14, 5], [16, 5], [24, 5], [32, 5], [64, 5],
]);

export interface Optimum {
  /** The bias that gives the highest selection ratio, and the one or two whole numbers that come nearest in ratio. */
  readonly idealBias: number;
  readonly bestBias: readonly number[];
  /** The ratio at the ideal bias: Alt and Pleshko's limit. */
  readonly limit: number;
  /** What the note's table gives, where it has this duty. */
  readonly noteBias?: number;
}

export function balancedDrive(commons: number, bias: number): GlassDrive {
  return { commons, bias, type: commons === 1 ? 'A' : 'B', positiveShare: 0.5 };
}

export function optimumOf(commons: number): Optimum {
  const ratioAt = (bias: number): number => figuresOf(balancedDrive(commons, bias)).selectionRatio;
  const idealBias = commons === 1 ? 1 : Math.sqrt(commons) + 1;
  const wholes = [...new Set([Math.floor(idealBias), Math.ceil(idealBias)])];
  const best = Math.max(...wholes.map(ratioAt));
  const bestBias = wholes.filter((bias) => ratioAt(bias) >= best - 1e-9);
  return { idealBias, bestBias, limit: ratioAt(idealBias), noteBias: NOTE_BIAS.get(commons) };
}

/** How much of the margin between on and off that a duty allows is had at this ratio. */
export function shareOfLimit(ratio: number, { limit }: Optimum): number {
  return ratio === limit ? 1 : (ratio - 1) / (limit - 1);
}
