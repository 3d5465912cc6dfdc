/** Finds the active area roughly, as what changes between a blank and a filled glass. */
import { mean } from '../../base/averages';
import type { Layout } from '../layout';
import type { Point } from '../mapping';
import type { Photo } from '../photo';

/** The photograph is searched at about this many blocks across. */
const BLOCKS = 320;
/** A change smaller than this share of the level is noise. */
const LEAST_CHANGE = 0.025;
/** Parts this many blocks apart are one area, so that a dead line does not cut it in two. */
const BRIDGE = 4;

function blockMeans({ width, height, data }: Photo, channel: number, size: number): Float32Array {
  const [across, down] = [Math.floor(width / size), Math.floor(height / size)];
  const sums = new Float32Array(across * down);
  for (let y = 0; y < down * size; y++) {
    const row = Math.floor(y / size) * across;
    for (let x = 0; x < across * size; x++) sums[row + ((x / size) | 0)] += data[(y * width + x) * 3 + channel];
  }
  return sums.map((sum) => sum / (size * size));
}

/** The colour channel in which the glass changes most. */
export function clearestChannel(blank: Photo, filled: Photo): number {
  const change = [0, 0, 0];
  for (let i = 0; i < blank.data.length - 2; i += 3 * 7) {
    for (let channel = 0; channel < 3; channel++)
      change[channel] += (blank.data[i + channel] - filled.data[i + channel]) ** 2;
  }
  return change.indexOf(Math.max(...change));
}

function largestArea(mask: Uint8Array, across: number, bridge: number): number[] {
  let largest: number[] = [];
  for (let seed = 0; seed < mask.length; seed++) {
    if (mask[seed] !== 1) continue;
    const area = [seed];
    mask[seed] = 2;
    for (const i of area) {
      for (let reach = 1; reach <= bridge; reach++) {
        const x = i % across;
        for (const next of [
          x >= reach ? i - reach : i,
          x + reach < across ? i + reach : i,
          i - reach * across,
          i + reach * across,
        ]) {
          if (mask[next] === 1) area.push(next);
          if (mask[next] === 1) mask[next] = 2;
        }
      }
    }
    if (area.length > largest.length) largest = area;
  }
  return largest;
}

/** Twice the area of a triangle, positive when it runs clockwise in the picture. */
function turn(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

function convexHull(points: readonly Point[]): Point[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [sorted, sorted.toReversed()].flatMap((sweep) => {
    const chain: Point[] = [];
    for (const point of sweep) {
      while (chain.length > 1 && turn(chain[chain.length - 2], chain[chain.length - 1], point) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
}

/** The four points that span the most area, clockwise. Each diagonal of the hull is tried. */
function widestQuadrilateral(points: readonly Point[]): Point[] {
  const hull = convexHull(points);
  const leftOf = (from: Point, to: Point): Point =>
    hull.reduce((a, b) => (turn(from, b, to) > turn(from, a, to) ? b : a));
  const areaOf = ([a, b, c, d]: Point[]): number => turn(a, b, c) + turn(c, d, a);
  return hull
    .flatMap((first, i) => hull.slice(i).map((third) => [first, leftOf(first, third), third, leftOf(third, first)]))
    .reduce((a, b) => (areaOf(b) > areaOf(a) ? b : a));
}

/** Its corners, clockwise from any of them, or undefined when nothing changed. */
export function findOutline(blank: Photo, filled: Photo, channel: number, layout: Layout): Point[] | undefined {
  const size = Math.ceil(Math.max(blank.width, blank.height) / BLOCKS);
  const across = Math.floor(blank.width / size);
  const [before, after] = [blockMeans(blank, channel, size), blockMeans(filled, channel, size)];
  const change = before.map((level, i) => Math.abs(after[i] - level) / (after[i] + level + 30));
  let threshold = mean(change);
  for (let round = 0; round < 6; round++) threshold = mean(change.filter((value) => value >= threshold)) / 2;
  if (!(threshold * 2 > LEAST_CHANGE)) return undefined;

  const changed = (i: number): number => Number(change[i] > threshold);
  // A block needs two changed neighbours, which specks of noise do not have.
  const mask = Uint8Array.from(change, (_, i) =>
    Number(changed(i) && changed(i - 1) + changed(i + 1) + changed(i - across) + changed(i + across) >= 2),
  );
  // The gaps between character cells must be bridged too, even where the glass fills the picture.
  const gap = layout.cellGap ? ((Math.max(...layout.cellGap) + 1) * BLOCKS) / layout.width : 0;
  const area = largestArea(mask, across, BRIDGE + gap);
  if (area.length < 100) return undefined;
  return widestQuadrilateral(area.map((i) => [((i % across) + 0.5) * size, (Math.floor(i / across) + 0.5) * size]));
}
