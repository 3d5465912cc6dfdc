/** Sets the limits by which single subpixels are found, and proves them. */
import { clamp } from '../../base/numbers';
import { ColourFrame, WHITE } from '../../glass/colour-frame';
import { MOST_LIMIT } from '../calibration';
import type { Layout } from '../layout';
import { quantile } from '../numbers';
import { besides, tilesOf } from '../plane';
import { placeOf, probesOf, proveSight } from '../proof';
import { refusal } from '../refusals';
import { areasOf, flatPixels, type Grain, type Planes } from './areas';
import { isSpot, prominence, type SpotLimits } from './spots';

/** In pixels: the side of the zones that are measured apart, since focus and moiré differ across the glass. */
const ZONE = 80;
/** A limit is this share of what a subpixel gives in the worst zone, and the proof must exceed it by this factor. */
const [MARGIN, TO_SPARE] = [0.6, 1.1];
/** Nine in ten sound pixels must stay under this share of the limits, for none at all to reach them. */
const MOST_NOISE = 0.4;

/** `fields` are the lights of black, white and the primaries. Faults that they show do not count against the camera. */
export async function proveSpots(
  layout: Layout,
  grain: Grain,
  fields: readonly Planes[],
  look: (picture: ColourFrame) => Promise<Planes>,
): Promise<SpotLimits> {
  const [{ width }, [black, white], { tiles }] = [layout, fields, tilesOf(layout, ZONE, 1)];
  const isSound = (at: number): boolean =>
    [at, ...besides(width, at)].every((i) => white.every((plane, c) => !(plane[i] - black[c][i] < 0.4)));
  const show = (probes: number[], state: number): Promise<Planes> => {
    const picture = ColourFrame.from(layout, () => (state ? 0 : WHITE));
    probes.forEach((at, n) => (picture.pixels[at] ^= 0xff0000 >> (8 * (n % 3))));
    return look(picture);
  };

  const probes = probesOf(layout);
  const channels = new Map(probes.flatMap((at, n) => (isSound(at) ? [[at, n % 3]] : [])));
  const [dark, bright] = [await show(probes, 0), await show(probes, 1)].map((lights, state) =>
    lights.map((plane, c) => {
      const change = (at: number): number => Math.abs(plane[at] - fields[1 - state][c][at]);
      const weak = tiles.map((zone) => quantile(zone.filter((at) => channels.get(at) === c).map(change), 0.25) ?? 1);
      return Number(clamp(MARGIN * Math.min(...weak), 0.01, MOST_LIMIT).toFixed(3));
    }),
  );
  const plain = new ColourFrame(layout);
  const sharesOf = (lights: Planes): Float32Array =>
    prominence(layout, areasOf(plain, flatPixels(plain, grain), lights, grain), lights, { dark, bright });

  for (const shares of fields.map(sharesOf)) {
    const noisy = tiles.find((zone) => zone.filter((at) => shares[at] > MOST_NOISE).length > 0.1 * zone.length);
    const place = noisy && placeOf(layout, noisy[noisy.length >> 1]);
    if (place) throw refusal(`a single subpixel cannot be told from noise and moiré near ${place}`, 'focus');
  }
  await proveSight(layout, isSound, async (...order) => {
    const shares = sharesOf(await show(...order));
    return (at) =>
      shares[at] > TO_SPARE && [at, ...besides(width, at)].every((i) => isSpot(layout, shares, i) === (i === at));
  });
  return { dark, bright };
}
