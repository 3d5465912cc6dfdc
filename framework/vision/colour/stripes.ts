/** Where each colour's light comes from: a stripe lies off its pixel's middle, and no lens quite obeys the mapping. */
import { clamp } from '../../base/numbers';
import { fieldAt, type Field } from '../level/field';
import { Regression } from '../numbers';
import type { Photo } from '../photo';
import { targetsFor } from '../place/targets';
import type { View } from '../reading';
import { Footprints } from '../sample';

/** For each channel, how far its light is from where the mapping puts the pixel, in pitches. */
export type Stripes = readonly { readonly x: Field; readonly y: Field }[];
/** The light from 0 to 1 in each of the camera's channels, three values a glass pixel. */
export type Sampler = (photo: Photo) => Float32Array;

type Placed = Pick<View, 'layout' | 'mapping'>;

const { floor, max, round } = Math;

const TILE = 20;
const MOST_SHIFT = 1.2;
/** A tile whose light follows the target less than this, against its mean, is faulty and tells nothing. */
const LEAST_RESPONSE = 0.5;

/** It serves every photograph of the size of `like`. */
export function samplerFor({ layout, mapping }: Placed, like: Photo, stripes?: Stripes): Sampler {
  const footprints =
    stripes?.map(
      (shift) =>
        new Footprints(layout, mapping, like, (x, y) => [
          fieldAt(shift.x, layout, x, y),
          fieldAt(shift.y, layout, x, y),
        ]),
    ) ?? new Array<Footprints>(3).fill(new Footprints(layout, mapping, like));
  return (photo) => {
    const lights = new Float32Array(3 * layout.width * layout.height);
    footprints.forEach((each, channel) => each.read(photo, channel, lights));
    return lights;
  };
}

/** A footprint that is off its pixel takes more light from the neighbour on one side than from the other. */
function refined(placed: Placed, fine: Photo, before?: Stripes): Stripes {
  const { width, height } = placed.layout;
  const [lights, { pixels }] = [samplerFor(placed, fine, before)(fine), targetsFor(placed.layout).fine];
  const [across, down] = [width, height].map((length) => max(2, round(length / TILE)));
  return [0, 1, 2].map((channel) => {
    const fits = Array.from({ length: across * down }, () => new Regression(6));
    for (let y = 1; y < height - 1; y++) {
      const row = floor((y * down) / height) * across;
      for (let x = 1, i = y * width + 1; x < width - 1; x++, i++) {
        const terms = [1, pixels[i], pixels[i - 1], pixels[i + 1], pixels[i - width], pixels[i + width]];
        fits[row + floor((x * across) / width)].add(terms, lights[3 * i + channel]);
      }
    }
    const moves = fits.map((fit) => {
      const [base, own, left, right, above, below] = fit.solve(1e-3);
      const all = own + left + right + above + below;
      if (!(all > LEAST_RESPONSE * (base + all / 2) && all > 0.01)) return { x: 0, y: 0 };
      return { x: (left - right) / all, y: (above - below) / all };
    });
    const field = (axis: 'x' | 'y'): Field => ({
      across,
      values: moves.map((move, tile) =>
        Number(clamp((before?.[channel][axis].values[tile] ?? 0) + move[axis], -MOST_SHIFT, MOST_SHIFT).toFixed(2)),
      ),
    });
    return { x: field('x'), y: field('y') };
  });
}

/** From a photograph of the fine target, starting from what a calibration found. */
export function findStripes(placed: Placed, fine: Photo, known?: Stripes): Stripes {
  return refined(placed, fine, known ?? refined(placed, fine));
}
