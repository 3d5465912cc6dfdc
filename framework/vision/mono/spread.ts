/** How driven pixels show at the spots: blurred, and on an unlit module once more as a shadow on the reflector. */
import { columnStart, rowStart, type Layout } from '../layout';
import { descend, Regression } from '../numbers';
import { SPOT_OFFSETS, SPOTS } from './spots';

/** How many pixels away one can still show. */
export const REACH = 2;
export const TAPS = 2 * REACH + 1;

/** In pixel pitches. `blur` is a standard deviation. */
export interface Spread {
  readonly blur: number;
  readonly dx: number;
  readonly dy: number;
}

export interface Optics {
  readonly direct: Spread;
  readonly shadow?: Spread;
  /** What a driven pixel, a shadow and their overlap add to the level. */
  readonly gains: readonly number[];
}

/** For columns and for rows: at [line][spot][tap], the share of the spot that line + tap - REACH covers. */
export type Kernels = readonly [Float32Array, Float32Array];

export function kernelsOf(layout: Layout, { blur, dx, dy }: Spread): Kernels {
  const edge = (distance: number): number => 1 / (1 + Math.exp((-1.7 * distance) / blur));
  const along = (count: number, start: typeof columnStart, shift: number): Float32Array => {
    const kernel = new Float32Array(count * 3 * TAPS);
    for (let line = 0, at = 0; line < count; line++) {
      for (const offset of SPOT_OFFSETS) {
        for (let other = line - REACH; other <= line + REACH; other++, at++) {
          const apart = start(layout, line) - start(layout, other) + offset - shift;
          if (other >= 0 && other < count) kernel[at] = edge(apart + 0.5) - edge(apart - 0.5);
        }
      }
    }
    return kernel;
  };
  return [along(layout.width, columnStart, dx), along(layout.height, rowStart, dy)];
}

/** The share of each spot that driven pixels cover. */
export function coverOf(layout: Layout, states: Uint8Array, spread?: Spread): Float32Array {
  const { width, height } = layout;
  const cover = new Float32Array(states.length * SPOTS);
  if (!spread) return cover;
  const [across, down] = kernelsOf(layout, spread);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let left = 0,
        middle = 0,
        right = 0;
      for (let tap = Math.max(0, REACH - x); tap < TAPS && x + tap - REACH < width; tap++) {
        if (states[y * width + x + tap - REACH] === 0) continue;
        left += across[x * 3 * TAPS + tap];
        middle += across[(x * 3 + 1) * TAPS + tap];
        right += across[(x * 3 + 2) * TAPS + tap];
      }
      if (middle === 0) continue;
      for (let row = Math.max(0, y - REACH); row <= y + REACH && row < height; row++) {
        for (let j = 0, at = (row * width + x) * SPOTS; j < 3; j++, at += 3) {
          const share = down[(row * 3 + j) * TAPS + y - row + REACH];
          cover[at] += share * left;
          cover[at + 1] += share * middle;
          cover[at + 2] += share * right;
        }
      }
    }
  }
  return cover;
}

export function levelOf(gains: readonly number[], direct: number, shadow: number): number {
  return gains[0] * direct + gains[1] * shadow + gains[2] * direct * shadow;
}

function fitGains(levels: Float32Array, direct: Float32Array, shadow: Float32Array): { gains: number[]; cost: number } {
  const fit = new Regression(3);
  const terms = [0, 0, 0];
  // A stride that shares no factor with nine visits every kind of spot.
  const stride = levels.length > 30_000 ? 4 : 1;
  for (let at = 0; at < levels.length; at += stride) {
    if (direct[at] + shadow[at] < 0.01) continue;
    terms[0] = direct[at];
    terms[1] = shadow[at];
    terms[2] = direct[at] * shadow[at];
    fit.add(terms, levels[at]);
  }
  const gains = fit.solve(0.05);
  // A shadow darkens, and by less than the pixel that casts it: or the two could change places.
  gains[1] = Math.max(0, Math.min(gains[1], gains[0]));
  let cost = 0;
  for (let at = 0; at < levels.length; at += stride) cost += (levels[at] - levelOf(gains, direct[at], shadow[at])) ** 2;
  return { gains, cost };
}

const BLUR = { least: 0.08, most: 1 };
const THROW = { least: -1.6, most: 1.6 };

/** The optics nearest `start` that best explain the levels, if the pixels are as `states` says. */
export function fitOptics(layout: Layout, levels: Float32Array, states: Uint8Array, start: Optics): Optics {
  let shadow = start.shadow;
  if (shadow) {
    const cover = coverOf(layout, states, start.direct);
    const spreadOf = ([dy, dx, blur]: readonly number[]): Spread => ({ blur, dx, dy });
    const costOf = (numbers: readonly number[]): number =>
      fitGains(levels, cover, coverOf(layout, states, spreadOf(numbers))).cost;
    shadow = spreadOf(descend([shadow.dy, shadow.dx, shadow.blur], [THROW, THROW, BLUR], [0.06, 0.025], costOf));
  }
  const shade = coverOf(layout, states, shadow);
  const fitAt = (blur: number): ReturnType<typeof fitGains> =>
    fitGains(levels, coverOf(layout, states, { ...start.direct, blur }), shade);
  const [blur] = descend([start.direct.blur], [BLUR], [0.04], ([each]) => fitAt(each).cost);
  return { direct: { ...start.direct, blur }, shadow, gains: fitAt(blur).gains };
}
