/** Proves that a camera can see a single subpixel, by showing some all over the glass and finding them. */
import { RigError } from '../../base/errors';
import { ColourFrame } from '../../glass/colour-frame';
import type { Size } from '../../glass/transformable';
import { quantile } from '../numbers';
import { areasOf, flatPixels, type Grain } from './areas';
import { isSpot, prominence, type SpotLimits } from './spots';

const { abs, floor, max, min, round } = Math;

const SPACING = 8;
/** The glass is tried in zones of about this side, since focus and moiré differ across it. */
const ZONE = 80;
/** A limit is this share of what a subpixel gives in the worst zone, and never more than MOST_LIMIT. */
const MARGIN = 0.6;
export const MOST_LIMIT = 0.25;
/** Nine in ten sound pixels must stay under this share of the limits, for none at all to reach them. */
const MOST_NOISE = 0.4;
/** A few of the subpixels may lie on faults that no flat field shows, such as shorted lines. */
const MOST_MISSED = { ofGlass: 0.03, ofZone: 0.15 };
/** Only blur leaves a limit as low as this. */
const FAINT = 0.1;
const BLURRED = 'The picture is blurred: check the focus, or move the camera closer';
const WHITE = 0xffffff;
const COLOURS = ['red', 'green', 'blue'];

interface Probe {
  readonly at: number;
  readonly channel: number;
}

/** One in each square of SPACING, staggered so that a faulty line meets few, and out to the very edges. */
function probesFor({ width, height }: Size): Probe[] {
  const [across, down] = [width, height].map((length) => floor(length / SPACING));
  const place = (n: number, count: number, length: number, stagger: number): number =>
    min(length - 1, max(0, round((n * (length - 1)) / (count - 1)) + (stagger % 5) - 2));
  return Array.from({ length: across * down }, (_, i) => {
    const [column, row] = [i % across, floor(i / across)];
    const at = place(row, down, height, column) * width + place(column, across, width, row);
    return { at, channel: (column + row) % 3 };
  });
}

/** The field, with each probe's subpixel the other way. */
function probed(size: Size, field: number, probes: readonly Probe[]): ColourFrame {
  const picture = ColourFrame.from(size, () => field);
  for (const { at, channel } of probes) picture.pixels[at] ^= 0xff0000 >> (8 * channel);
  return picture;
}

/** `fields` are the lights of flat fields. Faults that they show are the module's, and do not count against the camera. */
export async function proveSpots(
  size: Size,
  grain: Grain,
  fields: { white: Float32Array; black: Float32Array; colours: readonly Float32Array[] },
  look: (picture: ColourFrame) => Promise<Float32Array>,
): Promise<SpotLimits> {
  const { width, height } = size;
  const plain = new ColourFrame(size);
  const flat = flatPixels(plain, grain);
  const sharesOf = (lights: Float32Array, limits: SpotLimits): Float32Array =>
    prominence(size, areasOf(plain, flat, lights, grain), lights, limits);
  const [across, down] = [width, height].map((length) => max(1, round(length / ZONE)));
  const zoneOf = (at: number): number =>
    floor((floor(at / width) * down) / height) * across + floor(((at % width) * across) / width);
  const byZone = <T>(items: readonly T[], placeOf: (item: T) => number): T[][] => {
    const zones = Array.from({ length: across * down }, (): T[] => []);
    for (const item of items) zones[zoneOf(placeOf(item))].push(item);
    return zones.filter((zone) => zone.length > 0);
  };
  const refuse = (what: string, at: number, remedy: string): never => {
    throw new RigError(
      `the camera cannot ${what} near ${at % width},${floor(at / width)}, so it would miss a faulty one. ${remedy}`,
    );
  };

  const all = probesFor(size);
  const swingAt = (at: number, channel: number): number =>
    fields.white[3 * at + channel] - fields.black[3 * at + channel];
  const isSound = (at: number): boolean =>
    [0, -1, 1, -width, width].every((by) => [0, 1, 2].every((c) => !(swingAt(at + by, c) < 0.4)));
  const probes = all.filter(({ at }) => isSound(at));
  if (probes.length < all.length / 2) throw new RigError('this module is too faulty to calibrate on');
  const trials = [
    { state: 'dark', field: fields.white, lights: await look(probed(size, WHITE, all)) },
    { state: 'lit', field: fields.black, lights: await look(probed(size, 0, all)) },
  ];
  const [dark, bright] = trials.map(({ field, lights }) =>
    COLOURS.map((_, c) => {
      const own = probes.filter(({ channel }) => channel === c);
      const change = ({ at }: Probe): number => abs(lights[3 * at + c] - field[3 * at + c]);
      const weakest = min(...byZone(own, ({ at }) => at).map((zone) => quantile(zone.map(change), 0.25)));
      return Number(max(0.01, min(MOST_LIMIT, MARGIN * weakest)).toFixed(3));
    }),
  );
  const limits = { dark, bright };

  const zones = byZone([...flat.keys()], (at) => at);
  for (const lights of [fields.white, fields.black, ...fields.colours]) {
    const shares = sharesOf(lights, limits);
    const noisy = zones.find(
      (zone) =>
        quantile(
          zone.map((at) => shares[at]),
          0.9,
        ) > MOST_NOISE,
    );
    if (noisy)
      refuse(
        'tell a single subpixel from noise and moiré',
        noisy[noisy.length >> 1],
        min(...dark) < FAINT ? BLURRED : 'Lower the gain, or move the camera closer',
      );
  }
  for (const { state, lights } of trials) {
    const shares = sharesOf(lights, limits);
    const isAlone = (at: number): boolean =>
      [-1, 1, -width, width].every((by) => !(shares[at + by] > 1 && isSpot(size, shares, at + by)));
    const isMissed = ({ at }: Probe): boolean => !(isSpot(size, shares, at) && isAlone(at));
    const share = (some: readonly Probe[]): number => some.filter(isMissed).length / some.length;
    const worst = byZone(probes, ({ at }) => at).reduce((a, b) => (share(b) > share(a) ? b : a));
    const missed = worst.find(isMissed);
    if (missed && (share(probes) > MOST_MISSED.ofGlass || share(worst) > MOST_MISSED.ofZone)) {
      const what = `make out a single ${state} ${COLOURS[missed.channel]} subpixel`;
      refuse(what, missed.at, BLURRED);
    }
  }
  return limits;
}
