/** Levels colour: black and the white's shading are taken off, and the camera's mixing of the primaries undone. */
import { median } from '../../base/averages';
import { RigError } from '../../base/errors';
import { clamp } from '../../base/numbers';
import { ColourFrame } from '../../glass/colour-frame';
import { MOST_LIMIT, type ColourCalibration } from '../calibration';
import type { Layout } from '../layout';
import { fieldAt } from '../level/field';
import { CLIPPED } from '../level/levels';
import { linear, type Photo } from '../photo';
import { targetsFor, type Shots } from '../place/targets';
import type { ColourReading, View } from '../reading';
import { apart, type Area, type Grain } from './areas';
import { samplerFor, type Sampler } from './footprints';
import type { Viewing } from './judge';
import { findStripes } from './stripes';

/** How far a flat area may be from its colour, in the square root of light: about an eighth of the range. */
const MOST_ERROR = { area: 0.13, region: 0.13 };
/** The share of the calibrated sharpness down to which the proof's margin holds. */
const LEAST_SHARPNESS = 0.85;
const UNPROVEN =
  'this calibration has not shown that the camera can see a single subpixel. Run `lcdrig calibrate` again';

export const grainFor = (gamma: number): Grain => ({ tile: 8, bleed: 2, rim: 0, leeway: 0, gamma });
const root = (level: number): number => Math.sqrt(linear(level) + 0.01);
const errorOf = ({ expected, seen }: Area): number => apart(seen.map(root), expected.map(root));

export function planesOf(lights: Float32Array): Float32Array[] {
  return [0, 1, 2].map((channel) => new Float32Array(lights.length / 3).map((_, i) => lights[3 * i + channel]));
}

/** Gives the function from a photograph to the panel's three lights at each pixel, from 0 (black) to 1 (white). */
export function lightMeter(
  layout: Layout,
  sample: Sampler,
  { levels, unmix }: Pick<ColourCalibration, 'levels' | 'unmix'>,
): Sampler {
  const { width, height } = layout;
  const [black, white] = (['off', 'on'] as const).map((state) =>
    new Float32Array(3 * width * height).map((_, i) =>
      fieldAt(levels[i % 3][state], layout, ((i / 3) | 0) % width, (i / 3 / width) | 0),
    ),
  );
  const [gain, mix] = [white.map((level, i) => 1 / (level - black[i])), Float64Array.from(unmix)];
  return (photo) => {
    const lights = sample(photo);
    for (let i = 0; i < lights.length; i += 3) {
      const red = (lights[i] - black[i]) * gain[i];
      const green = (lights[i + 1] - black[i + 1]) * gain[i + 1];
      const blue = (lights[i + 2] - black[i + 2]) * gain[i + 2];
      for (let c = 0; c < 3; c++) lights[i + c] = mix[3 * c] * red + mix[3 * c + 1] * green + mix[3 * c + 2] * blue;
    }
    return lights;
  };
}

/** How far apart the lit and the dark pixels of the fine target are, against a filled glass. Medians ignore faults. */
export function sharpnessOf(layout: Layout, fine: Float32Array, filled: Float32Array): number {
  const [{ pixels }, [, green]] = [targetsFor(layout).fine, planesOf(fine)];
  const [dark, lit] = [0, 1].map((state) => median(green.filter((_, i) => pixels[i] === state)));
  return (lit - dark) / median(planesOf(filled)[1]);
}

export function readingOf(view: View, lights: Float32Array, viewing: Viewing): ColourReading {
  // By the root of the light, a short table is fine enough in the shadows too.
  const codes = new Uint8Array(2048).map((_, n) => 255 * (n / 2047) ** (2 / viewing.grain.gamma) + 0.5);
  const code = (light: number): number => codes[(2047 * Math.sqrt(clamp(light, 0, 1)) + 0.5) | 0];
  const [frame, levels] = [new ColourFrame(view.layout), new Float32Array(lights.length / 3)];
  for (let i = 0, at = 0; at < lights.length; i++, at += 3) {
    frame.pixels[i] = (code(lights[at]) << 16) | (code(lights[at + 1]) << 8) | code(lights[at + 2]);
    // The strongest channel, so that a field of any one colour reads as driven.
    levels[i] = Math.max(lights[at], lights[at + 1], lights[at + 2]);
  }
  return { ...view, frame, lights, levels, viewing };
}

export function colourReader(
  view: View,
  calibration: ColourCalibration,
  { filled, fine }: Shots,
): (photo: Photo) => ColourReading {
  const [{ layout }, { gamma, stripes, proof }] = [view, calibration];
  const sample = samplerFor(view, fine ? findStripes({ ...view, photo: fine }, stripes) : stripes);
  const meter = lightMeter(layout, sample, calibration);
  const white = filled && meter(filled);
  if (filled && median(sample(filled)) > CLIPPED)
    throw new RigError('the picture is over-exposed. Shorten the exposure, and run `lcdrig calibrate`');
  if (proof && white && fine && sharpnessOf(layout, meter(fine), white) < LEAST_SHARPNESS * proof.sharpness)
    throw new RigError('the picture is more blurred than at calibration. Check the focus, or run `lcdrig calibrate`');
  // A dimmer module's faults are fainter.
  const dimmed = white ? planesOf(white).map((plane) => clamp(median(plane), 0.7, 1)) : [1, 1, 1];
  const [dark, bright] = [proof?.dark, proof?.bright].map((proven) =>
    dimmed.map((share, c) => share * (proven?.[c] ?? MOST_LIMIT)),
  );
  const viewing = { grain: grainFor(gamma), range: 255, errorOf, mostError: MOST_ERROR, spots: { dark, bright } };
  return (photo) => readingOf({ ...view, photo }, meter(photo), proof ? viewing : { ...viewing, doubt: UNPROVEN });
}
