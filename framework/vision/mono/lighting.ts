/** Each pixel's off and driven levels as one photograph tells them, under uneven light. */
import type { Size } from '../../glass/transformable';

function boxSums({ width, height }: Size, values: Float32Array, radius: number): Float32Array {
  const pass = (from: Float32Array, lines: number, length: number, lineStep: number, step: number): Float32Array => {
    const to = new Float32Array(from.length);
    for (let line = 0; line < lines; line++) {
      const start = line * lineStep;
      for (let at = -radius, sum = 0; at < length; at++) {
        if (at + radius < length) sum += from[start + (at + radius) * step];
        if (at > radius) sum -= from[start + (at - radius - 1) * step];
        if (at >= 0) to[start + at * step] = sum;
      }
    }
    return to;
  };
  return pass(pass(values, height, width, width, 1), width, height, 1, width);
}

/** A weighted local mean, which looks further wherever less than `enough` weight is near by. */
function localMean(
  size: Size,
  sums: Float32Array,
  weights: Float32Array,
  radii: number[],
  enough: number,
): Float32Array {
  const total = (all: Float32Array): number => all.reduce((a, b) => a + b);
  const means = new Float32Array(sums.length).fill(total(sums) / (total(weights) || 1));
  for (const radius of radii) {
    const [near, counts] = [boxSums(size, sums, radius), boxSums(size, weights, radius)];
    for (let i = 0; i < means.length; i++) means[i] = (near[i] + enough * means[i]) / (counts[i] + enough);
  }
  return means;
}

export interface Lighting {
  readonly off: Float32Array;
  /** From off to driven. */
  readonly swing: Float32Array;
}

/** `signal` rises where a pixel is driven. `predicted` is the level that each is thought to have, from 0 to 1. */
export function estimateLighting(size: Size, signal: Float32Array, predicted: Float32Array): Lighting {
  const [sums, weights] = [signal.slice(), signal.slice()];
  const trust = signal.slice().fill(1);
  let off: Float32Array = new Float32Array(signal.length);
  let swing = off;
  for (let round = 0; round < 3; round++) {
    for (let i = 0; i < signal.length; i++) {
      const clear = Math.max(1 - predicted[i], 0.1) ** 2;
      weights[i] = round === 0 && predicted[i] > 0.5 ? 0 : trust[i] * clear * clear;
      sums[i] = weights[i] * (signal[i] - swing[i] * predicted[i]);
    }
    off = localMean(size, sums, weights, [16, 6, 2], 4);
    for (let i = 0; i < signal.length; i++) {
      const weight = predicted[i] > 0.3 ? trust[i] * predicted[i] * predicted[i] : 0;
      weights[i] = weight * predicted[i];
      sums[i] = weight * (signal[i] - off[i]);
    }
    const least = Math.max(1e-6, localMean(size, sums, weights, [], 0)[0] / 5);
    swing = localMean(size, sums, weights, [24, 10, 4], 8);
    for (let i = 0; i < signal.length; i++) {
      swing[i] = Math.max(swing[i], least);
      // A dim or stray pixel must not pull the levels towards itself.
      const error = (4 * ((signal[i] - off[i]) / swing[i] - predicted[i])) ** 2;
      trust[i] = 1 / (1 + error * error);
    }
  }
  return { off, swing };
}
