/** The off and driven levels across a glass under uneven light. */
import { clamp } from '../../base/numbers';
import type { Layout } from '../layout';
import { pixelMeans, SPOTS } from './spots';

function boxSums({ width, height }: Layout, values: Float64Array, radius: number): Float64Array {
  const pass = (from: Float64Array, lines: number, length: number, lineStep: number, step: number): Float64Array => {
    const to = new Float64Array(from.length);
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

/** A weighted local mean, which looks further wherever fewer than `enough` pixels near by have weight. */
function surface(
  layout: Layout,
  values: Float32Array,
  weights: Float32Array,
  radii: number[],
  enough: number,
): Float32Array {
  const [weighted, plain] = [
    Float64Array.from(values).map((value, i) => value * weights[i]),
    Float64Array.from(weights),
  ];
  const total = (all: Float64Array): number => all.reduce((a, b) => a + b);
  let result = new Float32Array(values.length).fill(total(weighted) / (total(plain) || 1));
  for (const radius of radii) {
    const [sums, counts] = [boxSums(layout, weighted, radius), boxSums(layout, plain, radius)];
    result = result.map((wider, i) => (sums[i] + enough * wider) / (counts[i] + enough));
  }
  return result;
}

/** A speck that is brighter than any pixel must not outweigh the rest of its own. */
const OVERSHOOT = 0.12;
const STRAY = 1.4;

export interface Lighting {
  /** 1 at a pixel so far beyond off or driven that it is dirt or a reflection. */
  readonly strays: Uint8Array;
  /** At each spot: 0 as off, and 1 as driven. */
  readonly levels: Float32Array;
  /** At each pixel, as a share of the glass's mean contrast. */
  readonly contrast: Float32Array;
}

/** `signal` is by spot and rises where driven. `predicted` is the level that each pixel is thought to have. */
export function normalise(layout: Layout, signal: Float32Array, predicted: Float32Array): Lighting {
  const means = pixelMeans(signal);
  const weightsNear = (level: number): Float32Array =>
    predicted.map((each) => (1 - clamp(Math.abs(each - level), 0, 0.9)) ** 4);
  const [offWeights, onWeights] = [
    weightsNear(0),
    weightsNear(1).map((weight, i) => (predicted[i] > 0.3 ? weight : 0)),
  ];
  let span: Float32Array = new Float32Array(means.length);
  let off = span;
  let trust = span.map(() => 1);
  let typical = 0;
  for (let round = 0; round < 4; round++) {
    const offs = means.map((mean, i) => mean - span[i] * predicted[i]);
    const weights = offWeights.map((weight, i) => (round === 0 && predicted[i] > 0.5 ? 0 : weight * trust[i]));
    off = surface(layout, offs, weights, [16, 6, 2], 4);
    const spans = means.map((mean, i) => (mean - off[i]) / Math.max(predicted[i], 0.3));
    const spanWeights = onWeights.map((weight, i) => weight * trust[i]);
    typical = Math.max(1e-6, surface(layout, spans, spanWeights, [], 0)[0]);
    span = surface(layout, spans, spanWeights, [24, 10, 4], 8).map((each) => Math.max(each, typical / 5));
    // A dim or stray pixel must not pull the levels towards itself.
    trust = means.map((mean, i) => 1 / (1 + (((mean - off[i]) / span[i] - predicted[i]) / 0.25) ** 4));
  }
  const levels = signal.map((value, at) => (value - off[(at / SPOTS) | 0]) / span[(at / SPOTS) | 0]);
  return {
    levels: levels.map((level) => clamp(level, -OVERSHOOT, 1 + 2 * OVERSHOOT)),
    strays: Uint8Array.from(pixelMeans(levels), (level) => Number(Math.abs(level - 0.5) > STRAY)),
    contrast: span.map((each) => each / typical),
  };
}
