/** From levels, 0 for off and 1 for driven, to how sure a reading is. The limits are those of dots. */
import { median } from '../../base/averages';
import { CLIPPED } from '../level/levels';
import { confidenceOf as confidencesOf, LEAST_CONFIDENCE, WEAKEST } from '../mono/reader';

/** How far the light may have changed since calibration, as a factor. */
const LIGHT_DRIFT = 1.6;

export function isSteady(factor: number): boolean {
  return factor < LIGHT_DRIFT && factor > 1 / LIGHT_DRIFT;
}

/** Whether there is more light than the glass's brighter state can give. */
export function isGlaring(light: number, brightest: number): boolean {
  return light > 1.7 * brightest || (light > CLIPPED && brightest < 0.75);
}

/** What to divide levels by. Modules differ in contrast, and so does one module as its drive voltage changes. */
export function strengthOf(levels: readonly number[] | Float32Array): number {
  const driven = levels.filter((level) => level > 0.3);
  const strength = driven.length >= 16 ? median(driven) : 1;
  return Math.abs(strength - 1) > 0.12 && strength >= WEAKEST ? strength : 1;
}

export function confidenceOf(level: number): number {
  return confidencesOf(Float32Array.of(level))[0];
}

export function isDoubtful(confidence: number): boolean {
  return !(confidence >= LEAST_CONFIDENCE);
}
