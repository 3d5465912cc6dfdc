/**
 * Tells a pixel from its neighbours' blur and shadows. It is a decision-feedback equaliser: pixels are read in the
 * direction that shadows fall, and each level is a weighted sum of the samples around it and of the pixels already
 * read. A shadow on a driven pixel adds less than on a clear one, so there are two sets of weights, chosen by the pixel
 * that casts it. The weights are the same for the whole glass, so they cannot learn a fault.
 */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Frame } from '../../glass/frame';
import type { Lattice } from '../sample';

export interface Equaliser {
  /** From a pixel to the one whose shadow falls on it most. */
  readonly caster: readonly [number, number];
  /** The directions in which rows and columns are read: 1 or -1. */
  readonly step: readonly [number, number];
  readonly weights: readonly (readonly number[])[];
}

/** Samples from 0 (off) to 1 (driven), and the picture that they show. */
interface Example {
  readonly samples: Float32Array;
  readonly frame: Frame;
  /** Only one pixel in this many is learnt from. */
  readonly sparseness: number;
}

/** The neighbours that are read before a pixel, when rows and columns are read forwards. */
const EARLIER = [
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
  [0, -2],
  [-2, 0],
];
export const FEATURES = 36 + EARLIER.length + 1;

type Geometry = Omit<Equaliser, 'weights'>;

/** Fills `into`, and gives the set of weights that applies. */
function gather(
  into: Float64Array,
  lattice: Lattice,
  samples: Float32Array,
  frame: Frame,
  { caster, step }: Geometry,
  x: number,
  y: number,
): number {
  let n = 0;
  for (let row = 0, at = lattice.at(x - 1, y - 1); row < 6; row++, at += lattice.stride) {
    for (let column = 0; column < 6; column++) into[n++] = samples[at + column];
  }
  for (let i = 0; i < EARLIER.length; i++)
    into[n++] = Number(frame.get(x + EARLIER[i][0] * step[0], y + EARLIER[i][1] * step[1]));
  into[n] = 1;
  return Number(frame.get(x + caster[0], y + caster[1]));
}

function dot(weights: readonly number[], features: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < FEATURES; i++) sum += weights[i] * features[i];
  return sum;
}

function findGeometry(lattice: Lattice, { samples, frame }: Example): Geometry {
  const cells = lattice.cells(samples);
  const influence = ([dx, dy]: readonly number[]): number =>
    cells.reduce(
      (sum, level, i) =>
        sum + (level - 0.5) * (frame.get((i % frame.width) + dx, Math.floor(i / frame.width) + dy) ? 1 : -1),
      0,
    );
  const side = (towards: (sign: number) => number[]): number =>
    influence(towards(-1)) >= influence(towards(1)) ? 1 : -1;
  const step = [side((sign) => [sign, 0]), side((sign) => [0, sign])] as const;
  const casters: [number, number][] = [
    [-step[0], 0],
    [0, -step[1]],
    [-step[0], -step[1]],
  ];
  return { step, caster: casters.reduce((a, b) => (influence(b) > influence(a) ? b : a)) };
}

/** Adds an observation to the normal equations: the lower half of `square`, and `right`. */
function observe(square: Float64Array, right: Float64Array, features: Float64Array, wanted: number): void {
  for (let a = 0; a < FEATURES; a++) {
    const value = features[a];
    if (value === 0) continue;
    right[a] += value * wanted;
    for (let b = 0, at = a * FEATURES; b <= a; b++) square[at + b] += value * features[b];
  }
}

function weightsFrom(square: Float64Array, right: Float64Array): number[] {
  // A little ridge keeps the weights small, so that a slight move does not upset them.
  const ridge = 0.002 * square[FEATURES * FEATURES - 1] + 1e-6;
  const normal = new Matrix(FEATURES, FEATURES);
  for (let a = 0; a < FEATURES; a++) {
    for (let b = 0; b < a; b++) normal.set(a, b, square[a * FEATURES + b]).set(b, a, square[a * FEATURES + b]);
    normal.set(a, a, square[a * FEATURES + a] + ridge);
  }
  return new CholeskyDecomposition(normal).solve(Matrix.columnVector(right)).to1DArray();
}

/** The first example must be fine noise. */
export function train(lattice: Lattice, examples: readonly Example[], { isFlawless = false } = {}): Equaliser {
  const geometry = findGeometry(lattice, examples[0]);
  const features = new Float64Array(FEATURES);
  const fit = (earlier?: number[][]): number[][] => {
    const sums = [0, 1].map(() => ({
      square: new Float64Array(FEATURES * FEATURES),
      right: new Float64Array(FEATURES),
    }));
    for (const { samples, frame, sparseness } of examples) {
      for (let i = 0; i < frame.pixels.length; i += sparseness) {
        const set = gather(features, lattice, samples, frame, geometry, i % frame.width, Math.floor(i / frame.width));
        // The second round leaves out the module's own faults.
        if (earlier && Math.abs(dot(earlier[set], features) - frame.pixels[i]) > 0.45) continue;
        observe(sums[set].square, sums[set].right, features, frame.pixels[i]);
      }
    }
    return sums.map(({ square, right }) => weightsFrom(square, right));
  };
  return {
    ...geometry,
    weights: fit(isFlawless ? undefined : fit()).map((set) => set.map((weight) => Math.round(weight * 1e5) / 1e5)),
  };
}

/** Gives each pixel's level, and writes the likelier value into `frame`. */
export function equalise(equaliser: Equaliser, lattice: Lattice, samples: Float32Array, frame: Frame): Float32Array {
  const { width, height, pixels } = frame;
  const levels = new Float32Array(width * height);
  const features = new Float64Array(FEATURES);
  for (let row = 0; row < height; row++) {
    const y = equaliser.step[1] > 0 ? row : height - 1 - row;
    for (let column = 0; column < width; column++) {
      const x = equaliser.step[0] > 0 ? column : width - 1 - column;
      const level = dot(equaliser.weights[gather(features, lattice, samples, frame, equaliser, x, y)], features);
      levels[y * width + x] = level;
      pixels[y * width + x] = level > 0.5 ? 1 : 0;
    }
  }
  return levels;
}
