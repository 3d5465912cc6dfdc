/**
 * Tells a pixel from its neighbours' blur and shadows. It is a decision-feedback equaliser: pixels are read in the
 * direction that shadows fall, and each level is a weighted sum of the samples around it and of the pixels already
 * read. A shadow on a driven pixel adds less than on a clear one, so there are two sets of weights, chosen by the pixel
 * that casts it. The weights are the same for the whole glass, so they cannot learn a fault.
 */
import { Frame } from '../../glass/frame';
import { FEATURES, type Equaliser } from '../calibration';
import type { Point } from '../mapping';
import { cheapest, dot, Regression } from '../numbers';
import type { Lattice } from '../sample';

/** Samples from 0 (off) to 1 (driven), and the picture that they show. One pixel in `every` is learnt from. */
type Example = { samples: Float32Array; frame: Frame; every: number };
type Geometry = Omit<Equaliser, 'weights'>;

/** The neighbours that are read before a pixel, when rows and columns are read forwards. */
const EARLIER = { x: [-1, -1, 0, 1, 0, -2], y: [0, -1, -1, -1, -2, 0] };
const features = new Float64Array(FEATURES).fill(1);

/** Fills `features` for a pixel, and gives the set of weights that applies. */
type Gather = (x: number, y: number) => number;

function gatherer(lattice: Lattice, samples: Float32Array, frame: Frame, { caster, step }: Geometry): Gather {
  return (x, y) => {
    let n = 0;
    for (let row = 0, at = lattice.at(x - 1, y - 1); row < 6; row++, at += lattice.stride)
      for (let column = 0; column < 6; column++) features[n++] = samples[at + column];
    for (let i = 0; i < 6; i++)
      features[n++] = Number(frame.get(x + EARLIER.x[i] * step[0], y + EARLIER.y[i] * step[1]));
    return Number(frame.get(x + caster[0], y + caster[1]));
  };
}

function findGeometry(lattice: Lattice, { samples, frame }: Example): Geometry {
  const [{ width }, cells] = [frame, lattice.cells(samples).map((level) => level - 0.5)];
  const signsAt = ([dx, dy]: Point): Float32Array =>
    cells.map((_, i) => (frame.get((i % width) + dx, Math.floor(i / width) + dy) ? 1 : -1));
  const strongest = (...offsets: Point[]): Point => cheapest(offsets, (offset) => -dot(cells, signsAt(offset)));
  const [x, y] = [strongest([-1, 0], [1, 0])[0], strongest([0, -1], [0, 1])[1]];
  return { step: [-x, -y], caster: strongest([x, 0], [0, y], [x, y]) };
}

/** The first example must be fine noise. */
export function train(lattice: Lattice, examples: readonly Example[], { isFlawless = false } = {}): Equaliser {
  const geometry = findGeometry(lattice, examples[0]);
  const fit = (earlier?: number[][]): number[][] => {
    const fits = [new Regression(FEATURES), new Regression(FEATURES)];
    for (const { samples, frame, every } of examples) {
      const gather = gatherer(lattice, samples, frame, geometry);
      for (let i = 0; i < frame.pixels.length; i += every) {
        const set = gather(i % frame.width, Math.floor(i / frame.width));
        // The second round leaves out the module's own faults.
        if (earlier && Math.abs(dot(earlier[set], features) - frame.pixels[i]) > 0.45) continue;
        fits[set].add(features, frame.pixels[i]);
      }
    }
    // A little ridge keeps the weights small, so that a slight move does not upset them.
    return fits.map((each) => each.solve(0.002 * each.count + 1e-6).map((weight) => Math.round(weight * 1e5) / 1e5));
  };
  return { ...geometry, weights: fit(isFlawless ? undefined : fit()) };
}

/** Gives each pixel's level. */
export function equalise(equaliser: Equaliser, lattice: Lattice, samples: Float32Array): Float32Array {
  const { width, height } = lattice.layout;
  const [levels, frame] = [new Float32Array(width * height), new Frame(lattice.layout)];
  const gather = gatherer(lattice, samples, frame, equaliser);
  const weights = equaliser.weights.map((set) => Float64Array.from(set));
  for (let n = 0; n < levels.length; n++) {
    const x = equaliser.step[0] > 0 ? n % width : width - 1 - (n % width);
    const y = equaliser.step[1] > 0 ? (n / width) | 0 : height - 1 - ((n / width) | 0);
    levels[y * width + x] = dot(weights[gather(x, y)], features);
    frame.pixels[y * width + x] = Number(levels[y * width + x] > 0.5);
  }
  return levels;
}
