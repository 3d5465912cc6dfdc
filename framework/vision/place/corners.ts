/** From four given corners to a mapping, and samples through it. */
import { InputError } from '../../base/errors';
import { clamp } from '../../base/numbers';
import { glassCorners, type Layout } from '../layout';
import { fitMapping, pitchAt, project, type Point } from '../mapping';
import { sampleAt, type Photo } from '../photo';
import type { View } from '../reading';

export type Rgb = [number, number, number];

export const LUMA: Rgb = [0.299, 0.587, 0.114];

const LEAST_PITCH = { mono: 2.5, colour: 1 };
const ORDER = "give the glass's top left, top right, bottom right and bottom left";

/** Refuses corners that cannot be those of a readable glass. */
export function place(photo: Photo, layout: Layout, corners: readonly Point[]): View {
  const outside = corners.find(([x, y]) => !(x >= -1 && y >= -1 && x <= photo.width + 1 && y <= photo.height + 1));
  if (outside) {
    throw new InputError(`the corner ${outside} is outside the photograph, which is ${photo.width}x${photo.height}`);
  }
  const turns = corners.map(([x, y], i) => {
    const [next, after] = [corners[(i + 1) % 4], corners[(i + 2) % 4]];
    return (next[0] - x) * (after[1] - next[1]) - (next[1] - y) * (after[0] - next[0]);
  });
  if (turns.every((turn) => turn < 0)) {
    throw new InputError(`the corners run anticlockwise, which would mirror the picture: ${ORDER}`);
  }
  if (!turns.every((turn) => turn > 0)) throw new InputError(`the corners are crossed or in line: ${ORDER}`);
  const mapping = fitMapping(glassCorners(layout), corners);
  const pitch = Math.min(...glassCorners(layout).map((corner) => pitchAt(mapping, corner)));
  const least = LEAST_PITCH[layout.kind];
  if (!(pitch >= least * 0.98)) {
    throw new InputError(
      `the glass is too small in the photograph: ${pitch.toFixed(2)} photo pixels a glass pixel, and ${least} are needed`,
    );
  }
  return { photo, layout, mapping };
}

/** Gives the mean colour of a box around a point of the glass. The box's sides are in pixel pitches. */
export function boxSampler(
  { photo, layout, mapping }: View,
  width: number,
  height: number,
): (x: number, y: number) => Rgb {
  const pitch = pitchAt(mapping, [layout.width / 2, layout.height / 2]);
  const [across, down] = [width, height].map((side) => clamp(Math.round((side * pitch) / 1.5), 1, 4));
  return (x, y) => {
    let [red, green, blue] = [0, 0, 0];
    for (let j = 0.5; j < down; j++) {
      for (let i = 0.5; i < across; i++) {
        const point = project(mapping, x + (i / across - 0.5) * width, y + (j / down - 0.5) * height);
        red += sampleAt(photo, 0, point[0], point[1]);
        green += sampleAt(photo, 1, point[0], point[1]);
        blue += sampleAt(photo, 2, point[0], point[1]);
      }
    }
    const count = across * down;
    return [red / count, green / count, blue / count];
  };
}
