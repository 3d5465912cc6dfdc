/** Reads a mono glass from one photograph, with no calibration and no expected picture. */
import { median } from '../../base/averages';
import { InputError } from '../../base/errors';
import { clamp } from '../../base/numbers';
import { Frame } from '../../glass/frame';
import type { Layout } from '../layout';
import type { Point } from '../mapping';
import { quantile } from '../numbers';
import type { Photo } from '../photo';
import { LUMA, place } from '../place/corners';
import { findCentres, viewThrough } from '../place/fit';
import type { MonoReading, View } from '../reading';
import { explain, type Explanation } from './explain';
import { firstReading } from './first-reading';
import { bestMix, mixed, pixelMeans, sampleSpots } from './spots';
import { uniformState } from './uniform';

const LEAST_CONFIDENCE = 0.3;
/** In pixel pitches. Beyond this a lone pixel is lost among its neighbours. */
const MOST_BLUR = 0.62;
const MOST_GLARE = 0.2;
const CLIPPED = 250;
/** With no more than this share of pixels unlike the rest, they may be dust on a uniform glass. */
const FEW = 0.01;

function readingOf(view: View, states: Uint8Array, levels: Float32Array, confidence: Float32Array): MonoReading {
  const doubtful = Uint8Array.from(confidence, (each) => Number(!(each >= LEAST_CONFIDENCE)));
  return {
    ...view,
    frame: new Frame(view.layout, states),
    levels,
    confidence,
    doubtful: new Frame(view.layout, doubtful),
  };
}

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
    Number(state !== undefined && !glare[i] && Math.abs(Math.log((value + 30) / (typical + 30))) < 0.45),
  );
  return readingOf(
    view,
    glare.map(() => state ?? 0),
    brightness.map(() => state ?? 0.5),
    confidence,
  );
}

/** The distance from the threshold, less what the error of the model could account for. */
function confidenceOf({ margins, states, leverage, levels, predicted, contrast, strays }: Explanation): Float32Array {
  const errors = pixelMeans(levels.map((level, at) => level - predicted[at])).map(
    (error, i) => Math.abs(error) * contrast[i],
  );
  const busy = pixelMeans(predicted);
  const noise = 1.48 * median(errors.filter((_, i) => busy[i] > 0.05 || states[i] === 1));
  return margins.map((margin, i) => {
    const spread = (3 * noise) / (leverage[i] * contrast[i]);
    return strays[i] ? 0 : clamp(Math.min(2 * margin, (LEAST_CONFIDENCE * margin) / (2 * spread)), 0, 1) || 0;
  });
}

export function readMonoPhoto(photo: Photo, layout: Layout, corners: readonly Point[]): MonoReading {
  const given = place(photo, layout, corners);
  const centres = findCentres(given);
  const planes = sampleSpots(given, centres);
  const brightness = pixelMeans(mixed(planes, LUMA));
  const first = firstReading(layout, brightness);
  if (!first) return readUniform(given, brightness);

  const [explanation, ...rivals] = explain(layout, mixed(planes, bestMix(layout, planes, first)), first);
  const { states, drive, optics } = explanation;
  const glare = findGlare(layout, brightness, states);
  if (optics.direct.blur > MOST_BLUR) {
    throw new InputError(
      'the photograph is too blurred to tell one pixel from the next, or the corners miss the glass',
    );
  }
  const driven = states.reduce((a, b) => a + b) / states.length;
  const isContradicted = Math.min(driven, 1 - driven) < FEW && uniformState(given) === Number(driven < 0.5);
  const confidence = confidenceOf(explanation).map((each, i) =>
    isContradicted || glare[i] || rivals.some((rival) => rival.states[i] !== states[i]) ? 0 : each,
  );
  return readingOf(viewThrough(given, centres), states, drive, confidence);
}
