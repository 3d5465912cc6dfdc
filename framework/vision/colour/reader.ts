/** Colour from light: black and the white's shading are taken off, and the camera's mixing of the primaries undone. */
import { inverse, Matrix } from 'ml-matrix';
import { median } from '../../base/averages';
import { RigError } from '../../base/errors';
import { ColourFrame } from '../../glass/colour-frame';
import type { Layout } from '../layout';
import { fieldAt } from '../level/field';
import { measureLevels, type Levels } from '../level/levels';
import type { Photo } from '../photo';
import type { Sampler } from './stripes';

export interface ColourResponse {
  /** Black and white in each of the camera's channels. */
  readonly levels: readonly Levels[];
  /** From the camera's channels to the panel's, row by row. */
  readonly unmix: readonly number[];
  readonly gamma: number;
}

export const COLOUR_TARGETS = { red: 0xff0000, green: 0x00ff00, blue: 0x0000ff, grey: 0x808080 };

export const channelOf = (lights: Float32Array, channel: number): Float32Array => {
  const plane = new Float32Array(lights.length / 3);
  for (let i = 0; i < plane.length; i++) plane[i] = lights[3 * i + channel];
  return plane;
};

const UNMIXED = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** Gives the function from a photograph to the panel's three lights at each pixel, from 0 (black) to 1 (white). */
export function lightMeter(
  layout: Layout,
  sample: Sampler,
  { levels, unmix }: Omit<ColourResponse, 'gamma'>,
): (photo: Photo) => Float32Array {
  const [black, gain] = [0, 1].map(() => new Float32Array(3 * layout.width * layout.height));
  for (let y = 0, i = 0; y < layout.height; y++) {
    for (let x = 0; x < layout.width; x++) {
      for (const { off, on } of levels) {
        black[i] = fieldAt(off, layout, x, y);
        gain[i] = 1 / (fieldAt(on, layout, x, y) - black[i++]);
      }
    }
  }
  const mix = Float64Array.from(unmix);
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

export function measureResponse(
  layout: Layout,
  sample: Sampler,
  shots: Record<'blank' | 'filled' | keyof typeof COLOUR_TARGETS, Photo>,
): ColourResponse {
  const [blank, filled] = [sample(shots.blank), sample(shots.filled)];
  const levels = [0, 1, 2].map((c) => measureLevels(channelOf(blank, c), channelOf(filled, c), layout));
  const meter = lightMeter(layout, sample, { levels, unmix: UNMIXED });
  const seen = (photo: Photo): number[] => {
    const lights = meter(photo);
    return [0, 1, 2].map((channel) => median(channelOf(lights, channel)));
  };
  const primaries = (['red', 'green', 'blue'] as const).map((name, channel) => {
    const response = seen(shots[name]);
    // Else the calibration would undo exchanged or missing channels, and hide them for good.
    if (response.some((value, other) => other !== channel && value * 1.3 > response[channel])) {
      throw new RigError(
        `the module's ${name} does not look ${name}: its channels are exchanged or missing. Calibrate on a good module`,
      );
    }
    return response;
  });
  const gamma = Math.log(median(seen(shots.grey))) / Math.log(0x80 / 0xff);
  if (!(gamma > 1.4 && gamma < 3.2))
    throw new RigError("the module's mid-grey is far from a gamma of 2.2. Calibrate on a good module");
  return { levels, unmix: inverse(new Matrix(primaries).transpose()).to1DArray(), gamma };
}

const STEPS = 4096;

/** Gives the function from light to its coded level, 0 to 255. It rounds as a power would, without taking one. */
function coderFor(gamma: number): (light: number) => number {
  const ceilings = Float64Array.from({ length: 256 }, (_, code) => ((code + 0.5) / 255) ** gamma);
  const least = Uint8Array.from({ length: STEPS + 1 }, (_, step) => 255 * (step / STEPS) ** (1 / gamma) + 0.499);
  return (light) => {
    if (!(light > 0)) return 0;
    if (light >= 1) return 255;
    let code = least[(light * STEPS) | 0];
    while (light >= ceilings[code]) code++;
    return code;
  };
}

/** Gives the function from lights to the picture that they show. */
export function painter(layout: Layout, gamma: number): (lights: Float32Array) => ColourFrame {
  const code = coderFor(gamma);
  return (lights) => {
    const frame = new ColourFrame(layout);
    for (let i = 0, at = 0; at < lights.length; i++, at += 3)
      frame.pixels[i] = (code(lights[at]) << 16) | (code(lights[at + 1]) << 8) | code(lights[at + 2]);
    return frame;
  };
}
