/** Bleed and moiré defeat a comparison of single colour pixels, so flat areas are judged, and defects found on them. */
import { median } from '../../base/averages';
import type { ColourFrame } from '../../glass/colour-frame';
import { Frame } from '../../glass/frame';
import { areasOf, flatPixels, type Area, type Grain } from './areas';
import { isSpot, prominence, type SpotLimits } from './spots';

/** How a camera sees a glass: known from a calibration, or estimated from the one photograph. */
export interface Viewing {
  readonly grain: Grain;
  /** From black to white, in coded levels. */
  readonly range: number;
  /** How far an area is from how its colour should look, as a share of the range. */
  errorOf(area: Area): number;
  /** For one area, and for the median of a region of one colour. */
  readonly mostError: { readonly area: number; readonly region: number };
  /** Where single pixels are judged too. */
  readonly spots?: SpotLimits;
  /** Why no pixel can be vouched for, though wrong ones may still be found. */
  readonly doubt?: string;
}

interface ColourVerdict {
  /** Off along the edges between flat areas. */
  readonly judged: Frame;
  readonly wrong: Frame;
  readonly wrongAreas: readonly Area[];
  /** What was to be judged and could not be, as fine detail. */
  readonly doubtful: Frame;
}

const { abs, floor, max, min } = Math;

/** Light and glare vary softly: areas of one colour this many pixels apart differ by at most this share of the range. */
const STEP = { pixels: 8, most: 0.33 };

function apart(a: readonly number[], b: readonly number[]): number {
  return max(abs(a[0] - b[0]), abs(a[1] - b[1]), abs(a[2] - b[2]));
}

function findWrongAreas(width: number, areas: readonly Area[], viewing: Viewing): Area[] {
  const { grain, range, mostError } = viewing;
  const byTile = new Map<number, Area[]>();
  for (const area of areas) {
    const key = area.y * 2 * width + area.x;
    if (!byTile.get(key)?.push(area)) byTile.set(key, [area]);
  }
  const moves = [1, -1, 2 * width, -2 * width];
  const isAlike = (a: Area, b: Area): boolean => apart(a.expected, b.expected) <= grain.leeway;
  const near = ({ x, y }: Area, pixels: number): Area[] => {
    const found: Area[] = [];
    for (const move of moves)
      for (const other of byTile.get(y * 2 * width + x + move * pixels) ?? []) found.push(other);
    return found;
  };
  const hasStep = (area: Area): boolean =>
    near(area, STEP.pixels).some(
      (other) =>
        isAlike(area, other) && apart(other.seen, area.seen) - apart(other.expected, area.expected) > STEP.most * range,
    );
  const left = new Set(areas);
  return areas.flatMap((first) => {
    if (!left.delete(first)) return [];
    const region = [first];
    for (const area of region)
      for (const other of near(area, grain.tile)) if (isAlike(other, first) && left.delete(other)) region.push(other);
    const errors = region.map((area) => viewing.errorOf(area));
    if (median(errors) > mostError.region) return region;
    // Where single pixels are judged, those at a step are found one by one.
    return region.filter((area, i) => errors[i] > mostError.area || (!viewing.spots && hasStep(area)));
  });
}

/** An edge is vouched for by the flat area of its own colour beside it. A thin line has none. */
function isVouchedFor({ width, height, pixels }: ColourFrame, flat: Uint8Array, i: number, bleed: number): boolean {
  const [x, y] = [i % width, floor(i / width)];
  for (let v = max(0, y - bleed); v <= min(height - 1, y + bleed); v++) {
    for (let u = max(0, x - bleed); u <= min(width - 1, x + bleed); u++)
      if (flat[v * width + u] && pixels[v * width + u] === pixels[i]) return true;
  }
  return false;
}

export function judgeColour(
  expected: ColourFrame,
  { lights, viewing }: { lights: Float32Array; viewing: Viewing },
): ColourVerdict {
  const { grain, spots, doubt } = viewing;
  const flat = flatPixels(expected, grain);
  const areas = areasOf(expected, flat, lights, grain);
  const [doubtful, wrong] = [new Frame(expected), new Frame(expected)];
  const wrongAreas = findWrongAreas(expected.width, areas, viewing);
  for (const { places } of wrongAreas) for (const i of places) wrong.pixels[i] = 1;
  if (spots) {
    const shares = prominence(expected, areas, lights, spots);
    for (let i = 0; i < shares.length; i++) if (shares[i] > 1 && isSpot(expected, shares, i)) wrong.pixels[i] = 1;
  }
  for (let i = flat.indexOf(0); i >= 0; i = flat.indexOf(0, i + 1))
    if (!isVouchedFor(expected, flat, i, grain.bleed)) doubtful.pixels[i] = 1;
  if (doubt && !wrong.pixels.includes(1)) doubtful.pixels.fill(1);
  return { judged: new Frame(expected, flat), wrong, wrongAreas, doubtful };
}
