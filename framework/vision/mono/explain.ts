/** Fits light, optics and pixels in turn, with and without a shadow, and keeps what explains the photograph best. */
import { Frame } from '../../glass/frame';
import type { Layout } from '../layout';
import { decode, type Decoded } from './decode';
import { normalise, type Lighting } from './lighting';
import { pixelMeans, SPOTS } from './spots';
import { fitOptics, type Optics, type Spread } from './spread';

export interface Explanation extends Decoded, Lighting {
  readonly optics: Optics;
}

/** A shadow is believed when it leaves less than this share of the error, near driven pixels. */
const SHADOW_GAIN = 0.85;
/** Errors this small are no evidence: a solid area can always be drawn as stripes and their shadows. */
const ERROR_FLOOR = 0.06 ** 2;
const AS_GOOD = 0.75;
/** In pixel pitches. */
const SOFTER = 0.1;
const DIRECTIONS = [
  [0, 1],
  [1, 1],
  [1, 0],
  [1, -1],
  [0, -1],
  [-1, -1],
  [-1, 0],
  [-1, 1],
];

function refit(layout: Layout, lighting: Lighting, states: Uint8Array, start: Optics): Explanation {
  const optics = fitOptics(layout, lighting.levels, states, start);
  return { ...lighting, optics, ...decode(layout, lighting.levels, states, optics) };
}

function polish(layout: Layout, signal: Float32Array, start: Explanation, rounds: number): Explanation {
  let best = start;
  for (let round = 0; round < rounds; round++) {
    best = refit(layout, normalise(layout, signal, pixelMeans(best.predicted)), best.states, best.optics);
  }
  return best;
}

/** The darkest pixels, less those that could be the shadow of another. */
function unshadowed({ width, height }: Layout, means: Float32Array, dx: number, dy: number): Uint8Array {
  const states = new Uint8Array(means.length);
  for (let n = 0; n < means.length; n++) {
    const i = dy * width + dx > 0 ? n : means.length - 1 - n;
    const [x, y] = [(i % width) - dx, Math.floor(i / width) - dy];
    const isShaded = x >= 0 && x < width && y >= 0 && y < height && states[y * width + x] === 1;
    states[i] = Number(means[i] > (isShaded ? 1.05 : 0.6));
  }
  return states;
}

function bestShaded(layout: Layout, plain: Explanation): Explanation {
  const means = pixelMeans(plain.levels);
  const cheapest = (a: Explanation, b: Explanation): number => a.cost - b.cost;
  return DIRECTIONS.map(([dx, dy]) => {
    const shadow = { blur: 0.25, dx: dx * 0.7, dy: dy * 0.7 };
    return refit(layout, plain, unshadowed(layout, means, dx, dy), { ...plain.optics, shadow });
  })
    .sort(cheapest)
    .slice(0, 3)
    .map((each) => refit(layout, plain, each.states, each.optics))
    .sort(cheapest)[0];
}

/** The same dark marks, with the pixels and their shadows taken for each other. */
function reversed(layout: Layout, shaded: Explanation, { blur, dx, dy }: Spread): Explanation {
  const { pixels } = new Frame(layout, shaded.states).shifted({ right: Math.round(dx), down: Math.round(dy) });
  return refit(layout, shaded, pixels, { ...shaded.optics, shadow: { blur, dx: -dx, dy: -dy } });
}

/** The mean squared error at some pixels, less what they all share: the shape of a dot, which the optics leave out. */
function errorAt({ levels, predicted }: Explanation, pixels: readonly number[], states: Uint8Array): number {
  const [sums, counts] = [new Float64Array(2 * SPOTS), [1e-9, 1e-9]];
  let squares = 0;
  for (const i of pixels) {
    counts[states[i]]++;
    for (let spot = 0; spot < SPOTS; spot++) {
      const error = levels[i * SPOTS + spot] - predicted[i * SPOTS + spot];
      sums[states[i] * SPOTS + spot] += error;
      squares += error * error;
    }
  }
  const shared = sums.reduce((total, sum, at) => total + sum ** 2 / counts[Math.floor(at / SPOTS)], 0);
  return (squares - shared) / (Math.max(1, pixels.length) * SPOTS);
}

/** The error of `a` over that of `b`, near the pixels that either takes as driven. */
function errorRatio(a: Explanation, b: Explanation): number {
  const [inA, inB] = [pixelMeans(a.predicted), pixelMeans(b.predicted)];
  const pixels = Array.from(inA.keys()).filter((i) => inA[i] + inB[i] > 0.05);
  return (errorAt(a, pixels, a.states) + ERROR_FLOOR) / (errorAt(b, pixels, b.states) + ERROR_FLOOR);
}

function softness({ direct, shadow = direct }: Optics): number {
  return shadow.blur - direct.blur;
}

/** The best explanation, and after it any other that is nearly as good. */
export function explain(layout: Layout, signal: Float32Array, first: Uint8Array): Explanation[] {
  const sharp: Optics = { direct: { blur: 0.2, dx: 0, dy: 0 }, gains: [1, 0, 0] };
  const plain = polish(
    layout,
    signal,
    refit(layout, normalise(layout, signal, Float32Array.from(first)), first, sharp),
    3,
  );
  if (layout.polarity === 'light-on-dark') return [plain];
  const found = bestShaded(layout, plain);
  if (errorRatio(found, plain) > SHADOW_GAIN) return [plain];

  const shaded = polish(layout, signal, found, 3);
  const { shadow, gains } = shaded.optics;
  if (!shadow || gains[1] < gains[0] / 2) return [shaded];
  const other = polish(layout, signal, reversed(layout, shaded, shadow), 2);
  const ratio = errorRatio(other, shaded);
  const [best, rival] = ratio < 1 ? [other, shaded] : [shaded, other];
  if (Math.min(ratio, 1 / ratio) < AS_GOOD) return [best];
  // A dark shadow a whole pixel away fits both ways round. Then only its softer edge gives it away.
  const lead = softness(best.optics) - softness(rival.optics);
  return Math.abs(lead) < SOFTER ? [best, rival] : [lead > 0 ? best : rival];
}
