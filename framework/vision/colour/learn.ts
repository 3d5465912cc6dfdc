/** What a calibration holds for colour glass, and the reader that it gives. */
import { z } from 'zod';
import { median } from '../../base/averages';
import { RigError } from '../../base/errors';
import { clamp } from '../../base/numbers';
import { ColourFrame } from '../../glass/colour-frame';
import type { Layout } from '../layout';
import { CLIPPED } from '../level/levels';
import { levels, numbers } from '../level/stored';
import { linear, type Photo } from '../photo';
import { targetsFor, type Targets } from '../place/targets';
import type { ColourReading, Photograph, Seat } from '../reading';
import type { Lattice } from '../sample';
import type { Area, Grain } from './areas';
import type { Viewing } from './judge';
import { MOST_LIMIT, proveSpots } from './proof';
import { channelOf, COLOUR_TARGETS, lightMeter, measureResponse, painter, type ColourResponse } from './reader';
import type { SpotLimits } from './spots';
import { findStripes, samplerFor, type Stripes } from './stripes';

export interface ColourCalibration extends ColourResponse {
  readonly stripes?: Stripes;
  /** The limits by which single subpixels were found, and the sharpness at which they were. Older files have none. */
  readonly proof?: SpotLimits & { readonly sharpness: number };
}

const { abs, max, sqrt } = Math;

const limits = z.array(z.number().positive().max(MOST_LIMIT)).length(3);

export const COLOUR_SCHEMA = z.object({
  levels: z.array(levels).length(3),
  unmix: numbers(9),
  gamma: z.number().positive(),
  stripes: z
    .array(z.object({ x: levels.shape.on, y: levels.shape.on }))
    .length(3)
    .optional(),
  proof: z.object({ dark: limits, bright: limits, sharpness: z.number().positive() }).optional(),
});

/** How far a flat area may be from its colour, in the square root of light: about an eighth of the range. */
const AREA_ERROR = 0.13;
/** The share of the calibrated sharpness down to which the proof's margin holds. */
const LEAST_SHARPNESS = 0.85;
const UNPROVEN =
  'this calibration has not shown that the camera can see a single subpixel. Run `lcdrig calibrate` again';

const grainFor = (gamma: number): Grain => ({ tile: 8, bleed: 2, rim: 0, leeway: 0, gamma });

function errorOf({ expected, seen }: Area): number {
  const root = (level: number): number => sqrt(linear(level) + 0.01);
  const errorIn = (c: number): number => abs(root(seen[c]) - root(expected[c]));
  return max(errorIn(0), errorIn(1), errorIn(2));
}

/** How far apart the lit and the dark pixels of the fine target are, against a filled glass. Medians ignore faults. */
function sharpnessOf(layout: Layout, fine: Float32Array, filled: Float32Array): number {
  const [{ pixels }, green] = [targetsFor(layout).fine, channelOf(fine, 1)];
  const [dark, lit] = [0, 1].map((state) => median(green.filter((_, i) => pixels[i] === state)));
  return (lit - dark) / median(channelOf(filled, 1));
}

export async function learnColour(
  { layout, mapping }: Lattice,
  shots: Targets<Photo>,
  photograph: Photograph,
): Promise<ColourCalibration> {
  const flat = (name: keyof typeof COLOUR_TARGETS): Promise<Photo> =>
    photograph(ColourFrame.from(layout, () => COLOUR_TARGETS[name]));
  const [red, green, blue, grey] = [await flat('red'), await flat('green'), await flat('blue'), await flat('grey')];
  const stripes = findStripes({ layout, mapping }, shots.fine);
  const sample = samplerFor({ layout, mapping }, shots.blank, stripes);
  const response = measureResponse(layout, sample, { ...shots, red, green, blue, grey });
  const meter = lightMeter(layout, sample, response);
  const fields = { white: meter(shots.filled), black: meter(shots.blank), colours: [red, green, blue].map(meter) };
  const spots = await proveSpots(layout, grainFor(response.gamma), fields, (picture) =>
    photograph(picture).then(meter),
  );
  return { ...response, stripes, proof: { ...spots, sharpness: sharpnessOf(layout, meter(shots.fine), fields.white) } };
}

export function openColour(
  { levels, unmix, gamma, stripes, proof }: ColourCalibration,
  { lattice: { layout, mapping }, shaded, shots }: Seat,
): { read(photo: Photo): ColourReading } {
  const own = shots.fine ? findStripes({ layout, mapping }, shots.fine, stripes) : stripes;
  const sample = samplerFor({ layout, mapping }, shots.blank, own);
  const meter = lightMeter(layout, sample, { levels: levels.map(shaded), unmix });
  const white = shots.filled && meter(shots.filled);
  if (shots.filled && median(sample(shots.filled)) > CLIPPED)
    throw new RigError('the picture is over-exposed. Shorten the exposure, and run `lcdrig calibrate`');
  if (proof && white && shots.fine && sharpnessOf(layout, meter(shots.fine), white) < LEAST_SHARPNESS * proof.sharpness)
    throw new RigError('the picture is more blurred than at calibration. Check the focus, or run `lcdrig calibrate`');
  // A dimmer module's faults are fainter.
  const dimmed = [0, 1, 2].map((c) => (white ? clamp(median(channelOf(white, c)), 0.7, 1) : 1));
  const [dark, bright] = [proof?.dark, proof?.bright].map((proven) =>
    dimmed.map((share, c) => share * (proven?.[c] ?? MOST_LIMIT)),
  );
  const viewing: Viewing = {
    grain: grainFor(gamma),
    range: 255,
    errorOf,
    mostError: { area: AREA_ERROR, region: AREA_ERROR },
    spots: { dark, bright },
    doubt: proof ? undefined : UNPROVEN,
  };
  const paint = painter(layout, gamma);
  return {
    read(photo) {
      const lights = meter(photo);
      // The strongest channel, so that a field of any one colour reads as driven.
      const levels = new Float32Array(lights.length / 3);
      for (let i = 0; i < levels.length; i++) levels[i] = max(lights[3 * i], lights[3 * i + 1], lights[3 * i + 2]);
      return { photo, layout, mapping, frame: paint(lights), lights, levels, viewing };
    },
  };
}
