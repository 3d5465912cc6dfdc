/** Estimates from one photograph what a calibration would supply: the levels, and an equaliser for the blur and shadows. */
import { clamp } from '../../base/numbers';
import { noiseBytes } from '../../base/random';
import { Frame } from '../../glass/frame';
import { patterns } from '../../glass/patterns';
import { Lattice } from '../sample';
import { equalise, train, type Equaliser } from './equaliser';
import { estimateLighting } from './lighting';
import { fitSpread, predict, type Shape, type Spread } from './spread';

export interface Explanation {
  readonly frame: Frame;
  readonly levels: Float32Array;
  readonly spread: Spread;
  /** The samples from 0 (off) to 1 (driven), and as the frame and the spread would have them. */
  readonly samples: Float32Array;
  readonly predicted: Float32Array;
  /** The squared error that is left. */
  readonly cost: number;
}

/** A shadow is believed when it leaves less than this share of the error, and a rival that leaves over this share is not ruled out. */
const [SHADOW_GAIN, AS_GOOD] = [0.85, 0.9];
/** Errors this small in a driven pixel's samples are no evidence: a solid area can always be drawn as stripes and their shadows. */
const ERROR_FLOOR = 4 * 0.08 ** 2;
/** A speck that is brighter than any pixel must not outweigh the rest of its own. */
const OVERSHOOT = 0.12;
/** A guess with this many times the error of no shadow is not followed up. */
const HOPELESS = 2.5;
const DIRECTIONS = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].flatMap((dy) => (dx || dy ? [[dx, dy]] : [])));
const PRACTICE = { width: 32, height: 16 };

/**
 * Trained on noise as it would look through the spread, and never on the photograph's own picture: that would teach it
 * what usually lies beside what, and so to read a faulty pixel as its neighbours suggest.
 */
function equaliserFor({ layout, mapping }: Lattice, { shape, gains }: Spread): Equaliser {
  const lattice = new Lattice({ ...layout, ...PRACTICE }, mapping);
  // Focus and shadows vary across a real glass.
  const examples = [1, 0.75, 1.15].map((share, n) => {
    const frame = patterns.noise(n + 1).render(PRACTICE);
    const samples = predict(lattice, frame, { shape: shape.map((each) => each * share), gains });
    const grain = noiseBytes(samples.length, n + 11);
    return { frame, samples: samples.map((level, i) => level + (grain[i] - 127.5) / 1000), sparseness: 1 };
  });
  return train(lattice, examples, { isFlawless: true });
}

/** Levels a signal by a guess at what it shows. Beyond the glass, where there may be a bezel, the guess stands. */
function levelled(lattice: Lattice, signal: Float32Array, predicted: Float32Array): Float32Array {
  const { layout, stride } = lattice;
  const { off, swing } = estimateLighting(layout, lattice.cells(signal), lattice.cells(predicted));
  const samples = predicted.slice();
  for (let i = 0; i < off.length; i++) {
    const first = lattice.at(i % layout.width, Math.floor(i / layout.width));
    for (let quarter = 0; quarter < 4; quarter++) {
      const at = first + (quarter & 1) + (quarter >> 1) * stride;
      samples[at] = clamp((signal[at] - off[i]) / swing[i], -OVERSHOOT, 1 + 4 * OVERSHOOT);
    }
  }
  return samples;
}

function reread(lattice: Lattice, samples: Float32Array, guess: Frame, start: Shape): Explanation {
  const spread = fitSpread(lattice, samples, guess, start, [0.08, 0.03]);
  const frame = new Frame(guess);
  const levels = equalise(equaliserFor(lattice, spread), lattice, samples, frame);
  const { cost } = fitSpread(lattice, samples, frame, spread.shape, []);
  return { frame, levels, spread, samples, predicted: predict(lattice, frame, spread), cost };
}

/** The darkest pixels, less those that could be the shadow of another. */
function unshadowed({ width, height }: Frame, means: Float32Array, dx: number, dy: number): Frame {
  const states = new Uint8Array(means.length);
  for (let n = 0; n < means.length; n++) {
    const i = dy * width + dx > 0 ? n : means.length - 1 - n;
    const x = (i % width) - dx;
    const isShaded = x >= 0 && x < width && states[i - dy * width - dx] === 1;
    states[i] = Number(means[i] > (isShaded ? 1.02 : 0.6));
  }
  return new Frame({ width, height }, states);
}

/** The best explanation of a signal that rises where pixels are driven, and after it any other that is nearly as good. */
export function explain(lattice: Lattice, signal: Float32Array, first: Frame): Explanation[] {
  const polish = ({ predicted, frame, spread }: Pick<Explanation, 'predicted' | 'frame' | 'spread'>): Explanation =>
    reread(lattice, levelled(lattice, signal, predicted), frame, spread.shape);
  const spread = { shape: [0.2], gains: [1, 0, 0] };
  const plain = polish(polish({ frame: first, spread, predicted: predict(lattice, first, spread) }));
  if (lattice.layout.polarity === 'light-on-dark') return [plain];

  const { samples } = plain;
  const means = lattice.cells(samples);
  const cheapest = (a: { cost: number }, b: { cost: number }): number => a.cost - b.cost;
  const guesses = DIRECTIONS.map(([dx, dy]) => {
    const frame = unshadowed(plain.frame, means, dx, dy);
    return { frame, ...fitSpread(lattice, samples, frame, [0.2, 0.25, 0.7 * dx, 0.7 * dy], [0.1]) };
  });
  const shaded = guesses
    .sort(cheapest)
    .slice(0, 3)
    .filter(({ cost }) => cost < HOPELESS * plain.cost)
    .map(({ frame, shape }) => reread(lattice, samples, frame, shape))
    .sort(cheapest);
  // What is left where nothing is driven is grain, which no reading explains.
  const idle = samples.reduce((sum, level) => (level < 0 ? sum + 2 * level * level : sum), 0);
  const floor = ERROR_FLOOR * plain.frame.pixels.reduce((a, b) => a + b);
  const errorOf = ({ cost }: Explanation): number => Math.max(0, cost - idle) + floor;
  if (shaded.length === 0 || errorOf(shaded[0]) > SHADOW_GAIN * errorOf(plain)) return [plain];
  const [dx, dy] = shaded[0].spread.shape.slice(2);
  const rivals = shaded.filter(
    (each) => errorOf(shaded[0]) > AS_GOOD * errorOf(each) && each.spread.shape[2] * dx + each.spread.shape[3] * dy < 0,
  );
  return [polish(polish(shaded[0])), ...rivals];
}
