/** Reads a mono glass from one photograph, with no calibration and no expected picture. */
import { median } from '../../base/averages';
import { InputError } from '../../base/errors';
import { Frame } from '../../glass/frame';
import type { Layout } from '../layout';
import type { Point } from '../mapping';
import { dot, quantile } from '../numbers';
import { type Photo } from '../photo';
import { boxSampler, LUMA, place } from '../place/corners';
import { findCentres, viewThrough } from '../place/fit';
import type { MonoReading, View } from '../reading';
import { Lattice } from '../sample';
import { explain, type Explanation } from './explain';
import { firstReading } from './first-reading';
import { confidenceOf, LEAST_CONFIDENCE, readingOf } from './reader';
import { gridOf } from './grid';
import { uniformState } from './uniform';

/** In coded levels. It keeps the grain of the darkest pixels from growing in the logarithm. */
const LIFT = 30;
/** In pixel pitches. Beyond this a lone pixel is lost among its neighbours. */
const MOST_BLUR = 0.62;
const MOST_GLARE = 0.2;
const CLIPPED = 250;
/** With no more than this share of pixels unlike the rest, they may be dust on a uniform glass. */
const FEW = 0.01;

/** Where light has washed a patch out. A backlight that is clipped all over is only a bright exposure. */
function findGlare(layout: Layout, brightness: Float32Array, states?: Uint8Array): Uint8Array {
  const lightState = Number(layout.polarity === 'light-on-dark');
  const light = brightness.filter((_, i) => !states || states[i] === lightState);
  const isBright = states !== undefined && quantile(light, 0.2) > 215;
  const glare = Uint8Array.from(brightness, (value) => Number(!isBright && value >= CLIPPED));
  const share = glare.reduce((a, b) => a + b) / glare.length;
  if (share > MOST_GLARE) {
    throw new InputError(`glare washes out ${Math.round(share * 100)} % of the glass: move the light, or expose less`);
  }
  return glare;
}

function readUniform(view: View, brightness: Float32Array): MonoReading {
  const glare = findGlare(view.layout, brightness);
  const state = uniformState(view);
  const typical = median(brightness);
  // A patch with soft edges, far from the rest in brightness, could hide anything.
  const confidence = brightness.map((value, i) =>
    Number(state !== undefined && !glare[i] && Math.abs(Math.log((value + LIFT) / (typical + LIFT))) < 0.45),
  );
  return readingOf(
    view,
    new Frame(view.layout, glare.fill(state ?? 0)),
    brightness.map(() => state ?? 0.5),
    confidence,
  );
}

/** The lattice's samples, taken about the centres that were found, which no one mapping fits. */
function sampleLuma(view: View, lattice: Lattice, centres: readonly Point[]): Float32Array {
  const { layout, stride, rows } = lattice;
  const luma = new Float32Array(stride * rows);
  const sample = boxSampler(view, 0.4, 0.4);
  centres.forEach(([x, y], i) => {
    const at = lattice.at(i % layout.width, Math.floor(i / layout.width));
    for (let down = 0; down < 2; down++) {
      for (let across = 0; across < 2; across++)
        luma[at + across + down * stride] = dot(LUMA, sample(x + 0.45 * (across - 0.5), y + 0.45 * (down - 0.5)));
    }
  });
  return luma;
}

/** The coarser the grain in the driven pixels, the further from the threshold a pixel must be. */
function confidenceIn(lattice: Lattice, { frame, levels, samples, predicted }: Explanation): Float32Array {
  const errors = lattice.cells(samples.map((level, at) => level - predicted[at])).map(Math.abs);
  const grain = 1.48 * median(errors.filter((_, i) => frame.pixels[i] === 1));
  const margin = Math.min(1, LEAST_CONFIDENCE / (4 * grain) || 1);
  return confidenceOf(levels).map((each) => each * margin);
}

export function readMonoPhoto(photo: Photo, layout: Layout, corners: readonly Point[]): MonoReading {
  const given = place(photo, layout, corners);
  const centres = findCentres(given);
  const grid = gridOf(layout, centres);
  const lattice = new Lattice(grid.layout, given.mapping);
  const luma = sampleLuma(given, lattice, grid.centres);
  // A JPEG keeps brightness sharper than colour. In its logarithm, light and shadows add to a pixel and do not scale it.
  const sign = layout.polarity === 'dark-on-light' ? -1 : 1;
  const signal = luma.map((value) => sign * Math.log(value + LIFT));
  const brightness = grid.dots(lattice.cells(luma));
  const first = firstReading(grid.layout, lattice.cells(signal));
  if (!first) return readUniform(given, brightness);

  const [best, ...rivals] = explain(lattice, signal, new Frame(grid.layout, first));
  const states = Uint8Array.from(grid.dots(best.frame.pixels));
  const others = rivals.map(({ frame }) => grid.dots(frame.pixels));
  const glare = findGlare(layout, brightness, states);
  if (best.spread.shape[0] > MOST_BLUR) {
    throw new InputError(
      'the photograph is too blurred to tell one pixel from the next, or the corners miss the glass',
    );
  }
  const driven = states.reduce((a, b) => a + b) / states.length;
  const isContradicted = Math.min(driven, 1 - driven) < FEW && uniformState(given) === Number(driven < 0.5);
  const confidence = grid
    .dots(confidenceIn(lattice, best))
    .map((each, i) => (isContradicted || glare[i] || others.some((other) => other[i] !== states[i]) ? 0 : each));
  return readingOf(viewThrough(given, centres), new Frame(layout, states), grid.dots(best.levels), confidence);
}
