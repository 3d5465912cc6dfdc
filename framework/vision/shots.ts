/** Takes the photographs that a glass is found from, and checks the camera by them. */
import { median } from '../base/averages';
import { RigError } from '../base/errors';
import type { Frame } from '../glass/frame';
import type { Polarity } from '../glass/surface';
import type { Size } from '../glass/transformable';
import type { Photo } from './photo';
import type { Photograph } from './reading';

export type Fields<T = Photo> = Record<'blank' | 'filled', T>;

/** The picture's outer frame is this share of it wide. The glass must leave a margin, so it lies within. */
const FRAME = 0.01;
/** In coded levels: darker surroundings tell nothing, and a larger change than this factor is no drift. */
const [LEAST_LEVEL, MOST_CHANGE] = [24, 1.1];

/** A real sensor never gives the same noise twice. */
export function checkFresh(photo: Photo, before?: Photo): void {
  if (before && Buffer.compare(photo.data, before.data) === 0)
    throw new RigError('the camera has frozen: it gave the very same picture twice');
}

export function checkSize(photo: Photo, { width, height }: Size, when: string): Photo {
  if (photo.width === width && photo.height === height) return photo;
  throw new RigError(`the camera's pictures are ${photo.width}x${photo.height}, but ${when} ${width}x${height}`);
}

/** Refuses a photograph of another size than the first. */
export function ofOneSize(photograph: Photograph): Photograph {
  let first: Size | undefined;
  return (...order) => photograph(...order).then((photo) => checkSize(photo, (first ??= photo), 'the first was'));
}

/** A camera that sets its own exposure darkens the surroundings as the glass brightens. Spilt light does the opposite. */
function checkExposure(withBright: Photo, { width, height, data }: Photo): void {
  const step = Math.ceil(Math.min(width, height) / 150);
  const changes: number[] = [];
  for (let y = 0; y < height; y += step) {
    for (let x = 0, green = 3 * y * width + 1; x < width; x += step, green += 3 * step) {
      const isOuter = Math.min(x / width, y / height, 1 - x / width, 1 - y / height) < FRAME;
      if (isOuter && data[green] > LEAST_LEVEL) changes.push(data[green] / Math.max(1, withBright.data[green]));
    }
  }
  if (changes.length < 20 || !(median(changes) > MOST_CHANGE)) return;
  throw new RigError(
    "the camera sets its own exposure: the surroundings get brighter when the glass goes dark. Fix the camera's exposure, gain and white balance",
  );
}

/** Of a blank glass and a filled one, the bright and then the dark. */
export function brightFirst<T>(polarity: Polarity, blank: T, filled: T): [T, T] {
  return polarity === 'light-on-dark' ? [filled, blank] : [blank, filled];
}

export async function shootAll<Pictures extends Fields<Frame>>(
  pictures: Pictures,
  polarity: Polarity,
  photograph: Photograph,
): Promise<Record<keyof Pictures, Photo>> {
  const shots: Record<string, Photo> = {};
  for (const [name, picture] of Object.entries(pictures)) shots[name] = await photograph(picture);
  checkFresh(shots.filled, shots.blank);
  checkExposure(...brightFirst(polarity, shots.blank, shots.filled));
  return shots as Record<keyof Pictures, Photo>;
}
