import { median } from '../../base/averages';
import { RigError } from '../../base/errors';
import type { Photo } from '../photo';

/** The picture's outer frame is this share of it wide. The glass must leave a margin, so it lies within. */
const FRAME = 0.01;
/** In coded levels: darker surroundings tell nothing, and a larger change than this factor is no drift. */
const [LEAST_LEVEL, MOST_CHANGE] = [24, 1.1];

function greens({ width, height, data }: Photo, isKept: (x: number, y: number) => boolean): number[] {
  const step = Math.ceil(Math.min(width, height) / 150);
  const levels: number[] = [];
  for (let y = 0; y < height; y += step)
    for (let x = 0; x < width; x += step) if (isKept(x / width, y / height)) levels.push(data[3 * (y * width + x) + 1]);
  return levels;
}

/** A camera that sets its own exposure darkens the surroundings as the glass brightens. Spilt light does the opposite. */
export function checkExposure(blank: Photo, filled: Photo, isNegative: boolean): void {
  const isOuter = (u: number, v: number): boolean => Math.min(u, v, 1 - u, 1 - v) < FRAME;
  const [withBright, withDark] = (isNegative ? [filled, blank] : [blank, filled]).map((photo) =>
    greens(photo, isOuter),
  );
  const changes = withDark.flatMap((level, i) => (level > LEAST_LEVEL ? level / Math.max(1, withBright[i]) : []));
  if (changes.length < 20 || !(median(changes) > MOST_CHANGE)) return;
  throw new RigError(
    "the camera sets its own exposure: the surroundings get brighter when the glass goes dark. Fix the camera's exposure, gain and white balance",
  );
}
