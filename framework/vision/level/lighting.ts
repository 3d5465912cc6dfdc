/** The levels as one photograph tells them, under uneven light. */
import { mean } from '../../base/averages';
import { clamp } from '../../base/numbers';
import type { Size } from '../../glass/transformable';
import { fourth } from '../numbers';
import { boxSums } from '../plane';
import type { Lattice } from '../sample';

/** A speck that is brighter than any pixel must not outweigh the rest of its own. */
const OVERSHOOT = 0.12;

/** A weighted local mean, which looks further wherever less than `enough` weight is near by. */
function localMean(
  size: Size,
  sums: Float32Array,
  weights: Float32Array,
  radii: number[],
  enough: number,
): Float32Array {
  const means = new Float32Array(sums.length).fill(mean(sums) / (mean(weights) || 1));
  for (const radius of radii) {
    const [near, counts] = [boxSums(size, sums, radius), boxSums(size, weights, radius)];
    for (let i = 0; i < means.length; i++) means[i] = (near[i] + enough * means[i]) / (counts[i] + enough);
  }
  return means;
}

/**
 * Levels samples that rise where a pixel is driven, by a guess at what each should be, from 0 to 1. Beyond the glass,
 * where there may be a bezel, the guess stands.
 */
export function levelByGuess(lattice: Lattice, samples: Float32Array, guess: Float32Array): Float32Array {
  const { layout, firsts, quarters } = lattice;
  const [signal, predicted] = [lattice.cells(samples), lattice.cells(guess)];
  let [off, swing]: Float32Array[] = [0, 0].map(() => new Float32Array(signal.length));
  const [trust, weights, sums] = [1, 0, 0].map((value) => signal.slice().fill(value));
  for (let round = 0; round < 3; round++) {
    for (let i = 0; i < signal.length; i++) {
      // A dim or stray pixel must not pull the levels towards itself.
      if (round > 0) trust[i] = 1 / (1 + fourth(4 * ((signal[i] - off[i]) / swing[i] - predicted[i])));
      weights[i] = round === 0 && predicted[i] > 0.5 ? 0 : trust[i] * fourth(Math.max(1 - predicted[i], 0.1));
      sums[i] = weights[i] * (signal[i] - swing[i] * predicted[i]);
    }
    off = localMean(layout, sums, weights, [16, 6, 2], 4);
    for (let i = 0; i < signal.length; i++) {
      const weight = predicted[i] > 0.3 ? trust[i] * predicted[i] * predicted[i] : 0;
      weights[i] = weight * predicted[i];
      sums[i] = weight * (signal[i] - off[i]);
    }
    const least = Math.max(1e-6, mean(sums) / (mean(weights) || 1) / 5);
    swing = localMean(layout, sums, weights, [24, 10, 4], 8).map((each) => Math.max(each, least));
  }
  const levels = guess.slice();
  for (let n = 0; n < 4 * firsts.length; n++) {
    const at = firsts[n >> 2] + quarters[n & 3];
    levels[at] = clamp((samples[at] - off[n >> 2]) / swing[n >> 2], -OVERSHOOT, 1 + 4 * OVERSHOOT);
  }
  return levels;
}
