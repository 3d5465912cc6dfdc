/** A rough reading that needs no knowledge of which pixels are driven, or how many. */
import type { Layout } from '../layout';
import { dot, quantile, Regression } from '../numbers';

/** In the logarithm of brightness: the least step that can be a driven pixel's edge. */
const LEAST_CONTRAST = 0.07;
const DEGREE = 4;

type Pair = readonly [from: number, to: number];

/** Diagonals and longer steps too, so that a checkerboard also has pairs that are alike. */
function nearPairs({ width, height }: Layout): Pair[] {
  const pairs: Pair[] = [];
  for (const [dx, dy] of [
    [1, 0],
    [0, 1],
    [1, 1],
    [2, 0],
    [0, 2],
  ]) {
    for (let y = 0; y + dy < height; y++) {
      for (let x = 0; x + dx < width; x++) pairs.push([y * width + x, (y + dy) * width + x + dx]);
    }
  }
  return pairs;
}

function polynomialTerms({ width, height }: Layout, i: number): number[] {
  const [u, v] = [((i % width) / width) * 2 - 1, (Math.floor(i / width) / height) * 2 - 1];
  const terms: number[] = [];
  for (let order = 1; order <= DEGREE; order++) {
    for (let power = 0; power <= order; power++) terms.push(u ** power * v ** (order - power));
  }
  return terms;
}

/** Light changes slowly and the picture in steps, so the light is what the small differences add up to. */
function withoutLight(layout: Layout, values: Float32Array, pairs: readonly Pair[]): Float32Array {
  const terms = Array.from(values, (_, i) => polynomialTerms(layout, i));
  let flat = values;
  for (let round = 0; round < 2; round++) {
    const limit = 6 * noiseOf(flat, pairs);
    const fit = new Regression(terms[0].length);
    for (let at = 0; at < pairs.length; at += 1 + (pairs.length >> 14)) {
      const [a, b] = pairs[at];
      const size = Math.abs(flat[a] - flat[b]) / limit;
      if (size >= 1) continue;
      fit.add(
        terms[a].map((term, k) => term - terms[b][k]),
        values[a] - values[b],
        (1 - size * size) ** 2,
      );
    }
    const light = fit.solve(0.01);
    flat = values.map((value, i) => value - dot(light, terms[i]));
  }
  return flat;
}

function noiseOf(values: Float32Array, pairs: readonly Pair[]): number {
  const steps = pairs.map(([a, b]) => Math.abs(values[a] - values[b]));
  return Math.max(0.002, quantile(steps, 0.25) / 0.45);
}

/** Which pixels look driven, from their brightness. Undefined when no edge stands out of the noise. */
export function firstReading(layout: Layout, brightness: Float32Array): Uint8Array | undefined {
  const sign = layout.polarity === 'dark-on-light' ? -1 : 1;
  const pairs = nearPairs(layout);
  const flat = withoutLight(
    layout,
    brightness.map((value) => sign * Math.log(value + 30)),
    pairs,
  );
  const stepOf = ([a, b]: Pair): number => Math.abs(flat[a] - flat[b]);
  const steps = pairs.map(stepOf);
  const least = Math.max(LEAST_CONTRAST, Math.min(8 * noiseOf(flat, pairs), 0.3), 0.4 * quantile(steps, 0.995));
  // A histogram would overlook a few driven pixels among thousands. Their edges do not.
  let [sum, total] = [0, 0];
  pairs.forEach(([a, b], at) => {
    if (steps[at] < least) return;
    sum += (steps[at] ** 3 * (flat[a] + flat[b])) / 2;
    total += steps[at] ** 3;
  });
  return total > 0 ? Uint8Array.from(flat, (value) => Number(value > sum / total)) : undefined;
}
