/** How driven pixels show in the samples: blurred, and on an unlit module once more as a shadow on the reflector. */
import { clamp } from '../../base/numbers';
import type { Frame } from '../../glass/frame';
import { descend, Regression } from '../numbers';
import type { Lattice } from '../sample';

/** In pixel pitches: the standard deviations of the blur and, where there is a shadow, of its blur, and where it falls. */
export type Shape = readonly number[];
const RANGES = [
  { least: 0.1, most: 1 },
  { least: 0.1, most: 1 },
  { least: -1.6, most: 1.6 },
  { least: -1.6, most: 1.6 },
];

export interface Spread {
  readonly shape: Shape;
  /** What a driven pixel, a shadow and their overlap add to a sample. */
  readonly gains: readonly number[];
}

type Offset = readonly [dx: number, dy: number];

/** The pixels that can show in a pixel's samples: itself, its neighbours, and the next beyond them if shadows are long. */
function reachOf([, , dx = 0, dy = 0]: Shape): Offset[] {
  const near = [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((x): Offset => [x, y]));
  const longest = Math.max(Math.abs(dx), Math.abs(dy));
  return longest > 0.9 ? [...near, [Math.round((-2 * dx) / longest), Math.round((-2 * dy) / longest)]] : near;
}

/** Visits each sample of the glass and of `beyond` pixels around it. Its entry tells its quarter and the pixels in reach. */
function eachSample(
  lattice: Lattice,
  { width, pixels }: Frame,
  reach: readonly Offset[],
  beyond: number,
  visit: (at: number, entry: number) => void,
): void {
  const { stride, layout } = lattice;
  const entries = new Uint16Array(stride * lattice.rows);
  const steps = reach.map(([dx, dy]) => 2 * (dy * stride + dx));
  for (let i = 0; i < pixels.length; i++) {
    if (!pixels[i]) continue;
    const at = lattice.at(i % width, Math.floor(i / width));
    for (let bit = 0; bit < steps.length; bit++) entries[at - steps[bit]] |= 4 << bit;
  }
  for (let y = -beyond; y < layout.height + beyond; y++) {
    for (let x = -beyond, at = lattice.at(x, y); x < width + beyond; x++, at += 2)
      for (let quarter = 0; quarter < 4; quarter++)
        visit(at + (quarter & 1) + (quarter >> 1) * stride, entries[at] + quarter);
  }
}

/** What the five lines of pixels about a place each add to a sample there. The outer two stand for all beyond them. */
function sharesAt(place: number, blur: number): Float32Array {
  const shares = new Float32Array(5);
  for (let n = 0, before = 0; n < 5; n++) {
    const upTo = n === 4 ? 1 : 1 / (1 + Math.exp((1.7 * (place + 1.5 - n)) / blur));
    shares[n] = upTo - before;
    before = upTo;
  }
  return shares;
}

/** For each entry, the share of its sample that driven pixels cover. A pixel out of reach is taken to be as the nearest in it. */
function coverOf(reach: readonly Offset[], blur: number, dx = 0, dy = 0): Float32Array {
  const far = reach.length > 9 ? 5 * reach[9][1] + reach[9][0] + 12 : -1;
  const shares = new Float32Array(4 * reach.length);
  for (let quarter = 0; quarter < 4; quarter++) {
    const across = sharesAt((quarter & 1) / 2 - 0.25 - dx, blur);
    const down = sharesAt((quarter >> 1) / 2 - 0.25 - dy, blur);
    for (let n = 0; n < 25; n++) {
      const x = n % 5;
      const y = (n - x) / 5;
      shares[4 * (n === far ? 9 : 3 * clamp(y - 1, 0, 2) + clamp(x - 1, 0, 2)) + quarter] += across[x] * down[y];
    }
  }
  const cover = new Float32Array(4 << reach.length);
  for (let bit = 0, half = 4; bit < reach.length; bit++, half *= 2)
    for (let at = 0; at < half; at++) cover[at + half] = cover[at] + shares[4 * bit + (at & 3)];
  return cover;
}

function coversOf(reach: readonly Offset[], [blur, softness, dx, dy]: Shape): Float32Array[] {
  return [coverOf(reach, blur), softness ? coverOf(reach, softness, dx, dy) : new Float32Array(4 << reach.length)];
}

/** The samples that a picture would give. */
export function predict(lattice: Lattice, frame: Frame, { shape, gains }: Spread): Float32Array {
  const reach = reachOf(shape);
  const [direct, shadow] = coversOf(reach, shape);
  const samples = new Float32Array(lattice.stride * lattice.rows);
  eachSample(lattice, frame, reach, 1, (at, entry) => {
    samples[at] = direct[entry] * (gains[0] + gains[2] * shadow[entry]) + gains[1] * shadow[entry];
  });
  return samples;
}

/** The spread nearest `start` that best explains the samples if they show `frame`, and the squared error that is left. */
export function fitSpread(
  lattice: Lattice,
  samples: Float32Array,
  frame: Frame,
  start: Shape,
  steps: readonly number[],
): Spread & { cost: number } {
  const reach = reachOf(start);
  const [counts, sums] = [0, 1].map(() => new Float64Array(4 << reach.length));
  let squares = 0;
  eachSample(lattice, frame, reach, 0, (at, entry) => {
    counts[entry]++;
    sums[entry] += samples[at];
    squares += samples[at] * samples[at];
  });
  const seen = [...counts.keys()].filter((entry) => counts[entry] > 0);
  const terms = [0.5, 0.5, 0.5];
  const fitAt = (shape: Shape): Spread & { cost: number } => {
    const [direct, shadow] = coversOf(reach, shape);
    const fit = new Regression(3);
    for (const i of seen) {
      terms[0] = direct[i];
      terms[1] = shadow[i];
      terms[2] = direct[i] * shadow[i];
      fit.add(terms, sums[i] / counts[i], counts[i]);
    }
    const gains = fit.solve(0.05);
    // A shadow darkens, and by less than the pixel that casts it: or the two could change places.
    gains[1] = clamp(gains[1], 0, Math.max(0, gains[0]));
    gains[2] = Math.max(gains[2], -gains[1]);
    let cost = squares;
    for (const i of seen) {
      const level = direct[i] * (gains[0] + gains[2] * shadow[i]) + gains[1] * shadow[i];
      cost += level * (counts[i] * level - 2 * sums[i]);
    }
    return { shape, gains, cost };
  };
  return fitAt(descend(start, RANGES.slice(0, start.length), steps, (shape) => fitAt(shape).cost));
}
