/** The levels as one photograph tells them, under uneven light. */
import { mean } from '../../base/averages';
import { clamp } from '../../base/numbers';
import type { Size } from '../../glass/transformable';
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
  let [off, swing, trust]: Float32Array[] = [0, 0, 1].map((value) => signal.slice().fill(value));
  for (let round = 0; round < 3; round++) {
    const clear = predicted.map((p, i) => (round === 0 && p > 0.5 ? 0 : trust[i] * Math.max(1 - p, 0.1) ** 4));
    const grounds = clear.map((weight, i) => weight * (signal[i] - swing[i] * predicted[i]));
    off = localMean(layout, grounds, clear, [16, 6, 2], 4);
    const driven = predicted.map((p, i) => (p > 0.3 ? trust[i] * p * p * p : 0));
    const rises = driven.map((weight, i) => weight && (weight * (signal[i] - off[i])) / predicted[i]);
    const least = Math.max(1e-6, mean(rises) / (mean(driven) || 1) / 5);
    swing = localMean(layout, rises, driven, [24, 10, 4], 8).map((each) => Math.max(each, least));
    // A dim or stray pixel must not pull the levels towards itself.
    trust = signal.map((level, i) => 1 / (1 + (4 * ((level - off[i]) / swing[i] - predicted[i])) ** 4));
  }
  const levels = guess.slice();
  firsts.forEach((at, i) => {
    for (const by of quarters)
      levels[at + by] = clamp((samples[at + by] - off[i]) / swing[i], -OVERSHOOT, 1 + 4 * OVERSHOOT);
  });
  return levels;
}
