/** Colour from light: black and the white's shading are taken off, and the camera's mixing of the primaries undone. */
import { inverse, Matrix } from 'ml-matrix';
import { RigError } from '../../errors';
import { ColourFrame } from '../../glass/colour-frame';
import type { Photo } from '../photo';
import { clamp, median } from '../statistics';
import { fieldAt } from './field';
import type { Lattice } from './lattice';
import { measureLevels } from './levels';
import type { Levels } from './levels';

export interface ColourResponse {
  /** Black and white in each of the camera's channels. */
  readonly levels: readonly Levels[];
  /** From the camera's channels to the panel's, row by row. */
  readonly unmix: readonly number[];
  readonly gamma: number;
}

export const COLOUR_TARGETS = { red: 0xff0000, green: 0x00ff00, blue: 0x0000ff, grey: 0x808080 };

/** Each of the camera's channels at each pixel, from 0 (black) to 1 (white). */
function relative(lattice: Lattice, levels: readonly Levels[], photo: Photo): Float32Array[] {
  const { layout } = lattice;
  return levels.map(({ off, on }, channel) =>
    lattice.cells(lattice.read(photo, channel)).map((light, i) => {
      const [x, y] = [i % layout.width, Math.floor(i / layout.width)];
      const black = fieldAt(off, layout, x, y);
      return (light - black) / (fieldAt(on, layout, x, y) - black);
    }),
  );
}

export function measureResponse(
  lattice: Lattice,
  shots: Record<'blank' | 'filled' | keyof typeof COLOUR_TARGETS, Photo>,
): ColourResponse {
  const cells = (photo: Photo, channel: number): Float32Array => lattice.cells(lattice.read(photo, channel));
  const levels = [0, 1, 2].map((channel) =>
    measureLevels(cells(shots.blank, channel), cells(shots.filled, channel), lattice.layout),
  );
  const seen = (photo: Photo): number[] => relative(lattice, levels, photo).map(median);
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

export function readColour(lattice: Lattice, { levels, unmix, gamma }: ColourResponse, photo: Photo): ColourFrame {
  const [r, g, b] = relative(lattice, levels, photo);
  const code = (row: number, i: number): number =>
    Math.round(255 * clamp(unmix[row] * r[i] + unmix[row + 1] * g[i] + unmix[row + 2] * b[i], 0, 1) ** (1 / gamma));
  return new ColourFrame(
    lattice.layout,
    Uint32Array.from(r, (_, i) => (code(0, i) << 16) | (code(3, i) << 8) | code(6, i)),
  );
}
