/**
 * How a camera may render a panel's colours. Every number has bounds that real photographs stay inside, and that are
 * too narrow to exchange two channels, to lose one, or to flatten a picture to black or white.
 */
import { clamp } from '../../base/numbers';
import { descend, dot, quantile, type Range } from '../numbers';
import { LUMA, type Rgb } from '../place/corners';
import type { Area } from './areas';

/** `u` and `v` run from -1 to 1 across the glass. */
export type Response = (expected: Rgb, u: number, v: number) => Rgb;

type Parameter = Range & { readonly usual: number };

const several = (count: number, least: number, usual: number, most: number): Parameter[] =>
  Array.from({ length: count }, () => ({ least, usual, most }));

const PARAMETERS = [
  ...several(1, 130, 220, 330), // gain
  ...several(1, 0, 15, 70), // black
  ...several(1, 0.7, 1, 1.4), // gamma
  ...several(3, 0.8, 1, 1.25), // white balance
  ...several(3, -15, 0, 20), // the tint of black
  ...several(6, -0.2, 0, 0.28), // bleed from each channel into the others
  ...several(2, -0.2, 0, 0.2), // the slope of the light
  ...several(1, -0.15, 0, 0.05), // dark corners
];

function responseOf(numbers: readonly number[]): Response {
  const [gain, black, gamma] = numbers;
  // Balance and tint only share out among the channels, or they would widen the bounds of gain and black.
  const around = (mean: number, three: number[]): number[] => three.map((each) => each + mean - dot(LUMA, three));
  const [balance, tint, bleed] = [around(1, numbers.slice(3, 6)), around(0, numbers.slice(6, 9)), numbers.slice(9, 15)];
  const [slopeU, slopeV, corners] = numbers.slice(15);
  const curve = Float32Array.from({ length: 256 }, (_, level) => (level / 255) ** gamma);
  return (expected, u, v) => {
    const light = gain * (1 + slopeU * u + slopeV * v + corners * (u * u + v * v));
    const channel = (c: number): number => {
      const own = curve[expected[c]];
      // Bleed leaves greys alone.
      const strays =
        bleed[2 * c] * (curve[expected[(c + 1) % 3]] - own) + bleed[2 * c + 1] * (curve[expected[(c + 2) % 3]] - own);
      return clamp(black + tint[c] + light * balance[c] * Math.max(0, own + strays), 0, 255);
    };
    return [channel(0), channel(1), channel(2)];
  };
}

const MOST_PATCHES = 600;

/** The cost grows slowly, so that a wrong region stands out and does not bend the fit. */
export function fitResponse(patches: readonly Area[]): Response {
  const stride = Math.max(1, patches.length / MOST_PATCHES);
  const some = Array.from({ length: Math.floor(patches.length / stride) }, (_, i) => patches[Math.floor(i * stride)]);
  const costOf = (numbers: readonly number[]): number => {
    const response = responseOf(numbers);
    let cost = 0;
    for (const { expected, seen, u, v } of some) {
      const colour = response(expected, u, v);
      for (let c = 0; c < 3; c++) cost += Math.abs(colour[c] - seen[c]) / some.length;
    }
    return PARAMETERS.reduce(
      (sum, { least, usual, most }, i) => sum + ((numbers[i] - usual) / (most - least)) ** 2,
      cost,
    );
  };
  const usual = PARAMETERS.map((parameter) => parameter.usual);
  return responseOf(descend(usual, PARAMETERS, [0.1, 0.1, 0.05, 0.05, 0.03, 0.02, 0.02, 0.01], costOf));
}

/** Shares of the range: a room's light is white, and a backlight's own bloom is bluish. */
const GLARES = [0, 0.06, 0.12, 0.18].flatMap((share) => [
  [share, share, share],
  [0.6 * share, 1.3 * share, 1.7 * share],
]);

/** How far a colour is from the one predicted, after allowing for some glare and some uneven light. */
export function colourError(seen: Rgb, predicted: Rgb, range: number): number {
  let least = Infinity;
  for (const scale of [0.88, 1, 1.12]) {
    for (const glare of GLARES) {
      const errorIn = (c: number): number => {
        const lit = Math.min(255, predicted[c] * scale);
        return Math.abs(seen[c] - lit - (glare[c] * range * (255 - lit)) / 255);
      };
      least = Math.min(least, Math.max(errorIn(0), errorIn(1), errorIn(2)));
    }
  }
  return least / range;
}

const [BLACK, WHITE] = [32, 224];

/** What no camera does, whatever was fitted: take the hue from a strong colour, or make black light or white dark. */
export function isUnlike({ expected, seen }: Area): boolean {
  if (Math.max(...expected) <= BLACK) return dot(LUMA, seen) > 115;
  if (Math.min(...expected) >= WHITE) return dot(LUMA, seen) < 115;
  return expected.some((high, a) =>
    expected.some((low, b) => high - low >= 128 && seen[a] - seen[b] < 0.25 * (high - low)),
  );
}

/** Whether the areas are all much one shade between black and white, which some exposure makes of any grey. */
export function isOneShade(areas: readonly Area[]): boolean {
  const levels = areas.flatMap(({ expected }) => expected);
  const [least, most] = [quantile(levels, 0), quantile(levels, 1)];
  return most - least < 64 && most > BLACK && least < WHITE;
}
