/** Shows patterns on a module, and names what is wrong with it. */
import { compare, countOn } from '../compare/compare';
import type { Comparison } from '../compare/compare';
import { findDefects } from '../compare/defects';
import type { Defect } from '../compare/defects';
import type { Advisor } from '../compare/diagnose';
import { Frame } from '../glass/frame';
import type { Pattern, Size } from '../glass/frame';
import { patterns } from '../glass/patterns';
import { WEAKEST } from '../vision/calibrated/mono-reader';
import type { MonoReading } from '../vision/reading';
import { median } from '../vision/statistics';
import type { Sight } from './adapter';

/** Each pixel is seen on and off, among like neighbours and among unlike ones. */
const PATTERNS: readonly Pattern[] = [
  patterns.filled(),
  patterns.blank(),
  patterns.checkerboard(),
  patterns.checkerboard().inverted(),
];

export interface Trial {
  readonly pattern: Pattern;
  readonly sight: Sight;
  /** Without the doubtful pixels. */
  readonly comparison: Comparison;
}

/** A defect when the pixels that should be driven stand out from the rest, but too faintly to read. */
export function weakContrast(expected: Frame, { levels }: MonoReading): Defect | undefined {
  const driven = levels.filter((_, i) => expected.pixels[i] === 1);
  const strength = median(driven);
  const isEven = driven.filter((level) => level > 0.1 && level < WEAKEST + 0.1).length > 0.8 * driven.length;
  if (driven.length < 16 || !isEven || strength >= WEAKEST) return undefined;
  const message = `The contrast is weak: driven pixels reach ${Math.round(100 * strength)} % of the calibrated level. Check the drive voltage.`;
  return { id: 'weak-contrast', message };
}

/** The pixels of `judged`, or of the whole glass, that are not doubtful. */
export function surePixels({ doubtful }: Sight, judged?: Frame): Frame | undefined {
  if (!doubtful || countOn(doubtful) === 0) return judged;
  return new Frame(
    doubtful,
    doubtful.pixels.map((pixel, i) => (1 - pixel) & (judged?.pixels[i] ?? 1)),
  );
}

export async function inspect(
  size: Size,
  see: (picture: Frame) => Promise<Sight>,
  advisor: Advisor,
): Promise<{ defects: Defect[]; trials: Trial[] }> {
  const trials: Trial[] = [];
  for (const pattern of PATTERNS) {
    const expected = pattern.render(size);
    const sight = await see(expected);
    trials.push({ pattern, sight, comparison: compare(expected, sight.value, surePixels(sight)) });
  }
  const [{ sight, comparison }] = trials;
  const weak = sight.reading && weakContrast(comparison.expected, sight.reading);
  const comparisons = trials.map((trial) => trial.comparison);
  return { defects: weak ? [weak] : findDefects(comparisons, advisor), trials };
}
