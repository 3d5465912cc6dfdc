/** What is known of where elements lie before any is seen: the strokes of a digit, and the order of the digits. */
import { mean } from '../../base/averages';
import { RigError } from '../../base/errors';
import type { Shape } from '../../glass/segment-outlines';
import type { Node } from '../../glass/segments';
import type { Surface } from '../../glass/surface';
import { glassCorners, type Layout } from '../layout';
import { centreOf, distance, fitMapping, type Mapping, type Point } from '../mapping';
import { dot, Regression } from '../numbers';
import type { Patch, Survey } from './survey';

/** Fewer strokes than this fit any digit. */
const LEAST_STROKES = 5;
/** How far a stroke may lie from its place, as a share of its digit's width. */
const MOST_STRAY = 0.2;
/** The longer side of the box round a glass with no dots, in the units that stand in for them. */
const BOX = 128;
const LONGEST_STRIDE = 8;

type Place = (point: Point) => Point;

export function patchAt(patches: readonly Patch[], [x, y]: Node): Patch | undefined {
  return patches.find(({ node }) => node[0] === x && node[1] === y);
}

const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

/** The least-squares affine map between pairs of points. What they leave open stays as it was. */
export function fitAffine(pairs: readonly (readonly [from: Point, to: Point])[]): Place {
  const middle = centreOf(pairs.map(([from]) => from));
  const terms = (point: Point): number[] => [pairs.length * 1e3, ...minus(point, middle)];
  const [across, down] = [0, 1].map((axis) => {
    const fit = new Regression(3);
    for (const [from, to] of pairs) fit.add(terms(from), to[axis] - from[axis]);
    return fit.solve(10);
  });
  return (point) => [point[0] + dot(across, terms(point)), point[1] + dot(down, terms(point))];
}

function drawnCentre({ outline, x, y }: Shape): Point {
  return [x + mean(outline.filter((_, i) => i % 2 === 0)), y + mean(outline.filter((_, i) => i % 2 === 1))];
}

interface Digit {
  readonly number: number;
  readonly strokes: readonly Shape[];
  /** From the drawing to the photograph. */
  readonly place: Place;
  readonly centre: Point;
  /** Its width and its height, as they lie in the photograph. */
  readonly across: Point;
  readonly down: Point;
  readonly stray: number;
}

/** The digits of which enough was found. A point may lie on either side of its digit, so it has no say. */
function digitsOf({ drawing }: Surface, patches: readonly Patch[]): Digit[] {
  const all = (drawing?.shapes ?? []).filter(({ stroke }) => stroke && stroke !== 'dp');
  return [...new Set(all.map(({ digit = 0 }) => digit))].flatMap((index) => {
    const strokes = all.filter(({ digit }) => digit === index);
    const pairs = strokes.flatMap((shape) => {
      const patch = patchAt(patches, shape.node);
      return patch ? [[drawnCentre(shape), patch.centre] as const] : [];
    });
    if (pairs.length < LEAST_STROKES) return [];
    const place = fitAffine(pairs);
    const [x, y] = centreOf(strokes.map(drawnCentre));
    const extent = (axis: number): number =>
      Math.max(...strokes.map((shape) => drawnCentre(shape)[axis])) -
      Math.min(...strokes.map((shape) => drawnCentre(shape)[axis]));
    const centre = place([x, y]);
    const [across, down] = [minus(place([x + extent(0), y]), centre), minus(place([x, y + extent(1)]), centre)];
    const stray = Math.max(...pairs.map(([from, to]) => distance(place(from), to))) / Math.hypot(...across);
    return [{ number: index + 1, strokes, place, centre, across, down, stray }];
  });
}

/** A stroke that is learnt in another's place would read as right ever after, while a person saw nonsense. */
export function checkArrangement(surface: Surface, patches: readonly Patch[], mirrored: boolean): void {
  const refuse = (cause: string): RigError =>
    new RigError(`${cause}. Check the module's "digits" and "bus.bitOrder" against the glass, or try another module`);
  const digits = digitsOf(surface, patches);
  const jumbled = digits.find(({ stray }) => !(stray < MOST_STRAY));
  if (jumbled) throw refuse(`the segments of digit ${jumbled.number} do not lie as those of a digit do`);
  const reversed = digits.find(({ across, down }) => cross(across, down) < 0 !== mirrored);
  if (reversed)
    throw refuse(`digit ${reversed.number} is ${mirrored ? 'not ' : ''}mirrored, against the camera's "mirrored"`);
  digits.slice(1).forEach((digit, i) => {
    const { number, centre, across, down } = digits[i];
    if (dot(across, digit.across) < 0) throw refuse(`digits ${number} and ${digit.number} are not the same way up`);
    const way = minus(digit.centre, centre);
    const [right, below] = [cross(way, down), cross(across, way)].map((part) => part / cross(across, down));
    if (right < 0 && Math.abs(below) < 0.5) throw refuse(`digit ${digit.number} lies to the left of digit ${number}`);
  });
}

/** Where an element that was not found should lie: by the rest of its digit, or in an evenly spaced row. */
export function likelyPlace(surface: Surface, patches: readonly Patch[], [x, y]: Node): Point | undefined {
  for (const { strokes, place, stray } of digitsOf(surface, patches)) {
    const shape = strokes.find(({ node }) => node[0] === x && node[1] === y);
    if (shape && stray < MOST_STRAY) return place(drawnCentre(shape));
  }
  for (let stride = 1; stride <= LONGEST_STRIDE; stride++) {
    // prettier-ignore
    for (const steps of [[-1, 1, 2], [1, -1, -2], [1, 2, 3], [-1, -2, -3]]) {
      const [a, b, c] = steps.map((step) => patchAt(patches, [x + step * stride, y])?.centre);
      if (!a || !b || !c) continue;
      const [dx, dy] = minus(c, a).map((part) => part / (steps[2] - steps[0]));
      const at = (step: number): Point => [a[0] + (step - steps[0]) * dx, a[1] + (step - steps[0]) * dy];
      if (distance(at(steps[1]), b) < 0.1 * Math.hypot(dx, dy)) return at(0);
    }
  }
  return undefined;
}

/** The direction of reading: the digits', or else that in which the elements spread furthest. */
function headingOf(surface: Surface, patches: readonly Patch[]): number {
  const digits = digitsOf(surface, patches);
  if (digits.length > 0) {
    const [x, y] = centreOf(digits.map(({ across }) => across));
    return Math.atan2(y, x);
  }
  const middle = centreOf(patches.map(({ centre }) => centre));
  const offsets = patches.map(({ centre }) => minus(centre, middle));
  return Math.atan2(mean(offsets.map(([x, y]) => 2 * x * y)), mean(offsets.map(([x, y]) => x * x - y * y))) / 2;
}

/** An upright box round the elements. It is to a glass with no dots what the active area is to others. */
export function boxOf(
  surface: Surface,
  { patches, extent }: Survey,
  mirrored: boolean,
): { layout: Layout; mapping: Mapping } {
  const heading = headingOf(surface, patches);
  const across: Point = [Math.cos(heading), Math.sin(heading)];
  const down: Point = mirrored ? [across[1], -across[0]] : [-across[1], across[0]];
  const [[left, right], [top, bottom]] = [across, down].map((axis) => {
    const along = Float32Array.from(extent, (point) => dot(point, axis)).sort();
    return [along[0], along[along.length - 1]];
  });
  const unit = (Math.max(right - left, bottom - top) + 1) / (BOX - 8);
  const [width, height] = [right - left, bottom - top].map((length) => Math.round(length / unit) + 8);
  const layout: Layout = { kind: 'mono', width, height, polarity: surface.polarity };
  const corners = glassCorners(layout);
  const inPhoto = corners.map(([x, y]): Point => {
    const [u, v] = [left + (x - 4) * unit, top + (y - 4) * unit];
    return [u * across[0] + v * down[0], u * across[1] + v * down[1]];
  });
  return { layout, mapping: fitMapping(corners, inPhoto) };
}
