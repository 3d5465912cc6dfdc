/** Colour from light: black and the white's shading are taken off, and the camera's mixing of the primaries undone. */
import { inverse, Matrix } from 'ml-matrix';
import { median } from '../../base/averages';
import { RigError } from '../../base/errors';
import { ColourFrame } from '../../glass/colour-frame';
import { fieldAt } from '../level/field';
import { measureLevels, type Levels } from '../level/levels';
import type { Photo } from '../photo';
import type { Lattice } from '../sample';

export interface ColourResponse {
  /** Black and white in each of the camera's channels. */
  readonly levels: readonly Levels[];
  /** From the camera's channels to the panel's, row by row. */
  readonly unmix: readonly number[];
  readonly gamma: number;
}

export const COLOUR_TARGETS = { red: 0xff0000, green: 0x00ff00, blue: 0x0000ff, grey: 0x808080 };

/** Each of the camera's channels at each pixel, from 0 (black) to 1 (white). */
class Shading {
  private readonly black: Float64Array;
  private readonly swing: Float64Array;
  private readonly lights: Float32Array;

  constructor(
    private readonly lattice: Lattice,
    levels: readonly Levels[],
  ) {
    const { layout } = lattice;
    const count = 3 * layout.width * layout.height;
    [this.black, this.swing, this.lights] = [new Float64Array(count), new Float64Array(count), new Float32Array(count)];
    for (let y = 0, i = 0; y < layout.height; y++) {
      for (let x = 0; x < layout.width; x++) {
        for (const { off, on } of levels) {
          const black = (this.black[i] = fieldAt(off, layout, x, y));
          this.swing[i++] = fieldAt(on, layout, x, y) - black;
        }
      }
    }
  }

  /** Three values a pixel. The next call overwrites them. */
  relative(photo: Photo): Float32Array {
    const { black, swing, lights } = this;
    this.lattice.readColours(photo, lights);
    for (let i = 0; i < lights.length; i++) lights[i] = (lights[i] - black[i]) / swing[i];
    return lights;
  }
}

export function measureResponse(
  lattice: Lattice,
  shots: Record<'blank' | 'filled' | keyof typeof COLOUR_TARGETS, Photo>,
): ColourResponse {
  const cells = (photo: Photo, channel: number): Float32Array => lattice.cells(lattice.read(photo, channel));
  const levels = [0, 1, 2].map((channel) =>
    measureLevels(cells(shots.blank, channel), cells(shots.filled, channel), lattice.layout),
  );
  const shading = new Shading(lattice, levels);
  const seen = (photo: Photo): number[] => {
    const lights = shading.relative(photo);
    return [0, 1, 2].map((channel) => median(lights.filter((_, i) => i % 3 === channel)));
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

export class ColourReader {
  private readonly shading: Shading;
  private readonly unmix: Float64Array;
  private readonly code: (light: number) => number;

  constructor(
    private readonly lattice: Lattice,
    { levels, unmix, gamma }: ColourResponse,
  ) {
    this.shading = new Shading(lattice, levels);
    this.unmix = Float64Array.from(unmix);
    this.code = coderFor(gamma);
  }

  read(photo: Photo): ColourFrame {
    const { unmix, code } = this;
    const lights = this.shading.relative(photo);
    const frame = new ColourFrame(this.lattice.layout);
    for (let i = 0, at = 0; at < lights.length; i++, at += 3) {
      let colour = 0;
      for (let row = 0; row < 9; row += 3) {
        const light = unmix[row] * lights[at] + unmix[row + 1] * lights[at + 1] + unmix[row + 2] * lights[at + 2];
        colour = (colour << 8) | code(light);
      }
      frame.pixels[i] = colour;
    }
    return frame;
  }
}
