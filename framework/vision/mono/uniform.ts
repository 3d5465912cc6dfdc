/** Tells a blank glass from a full one, by the glass that cannot be driven: around the active area and between pixels. */
import { median } from '../../base/averages';
import { columnStart, glassCorners, rowStart } from '../layout';
import { project, type Point } from '../mapping';
import { dot } from '../numbers';
import { boxSampler, LUMA } from '../place/corners';
import { centresOf } from '../place/fit';
import type { View } from '../reading';

/** Steps in the logarithm of brightness, towards driven. */
const FULL_STEP = 0.25;
const BLANK_STEP = 0.12;
const GRID_STEP = 0.04;

/** 1 for driven, 0 for blank, and undefined when the signs are weak or disagree. */
export function uniformState(view: View): 0 | 1 | undefined {
  const { photo, layout, mapping } = view;
  const isPositive = layout.polarity === 'dark-on-light';
  const sample = boxSampler(view, 0.1, 0.1);
  const brightness = (point: Point): number => dot(LUMA, sample(...point));
  const step = (pixel: Point, beside: Point): number =>
    (isPositive ? -1 : 1) * Math.log((brightness(pixel) + 30) / (brightness(beside) + 30));
  const isSeen = (point: Point): boolean => {
    const [x, y] = project(mapping, ...point);
    return x > 0 && y > 0 && x < photo.width && y < photo.height;
  };
  const xs = Array.from({ length: layout.width }, (_, x) => columnStart(layout, x) + 0.5);
  const ys = Array.from({ length: layout.height }, (_, y) => rowStart(layout, y) + 0.5);
  const [right, bottom] = glassCorners(layout)[2];
  const sides: [Point, Point][][] = [
    xs.map((x) => [
      [x, 1.5],
      [x, -1],
    ]),
    xs.map((x) => [
      [x, bottom - 1.5],
      [x, bottom + 1],
    ]),
    ys.map((y) => [
      [1.5, y],
      [-1, y],
    ]),
    ys.map((y) => [
      [right - 1.5, y],
      [right + 1, y],
    ]),
  ];
  if (!sides.flat().every(([, beside]) => isSeen(beside))) return undefined;
  const margins = sides.map((side) => median(side.map((pair) => step(...pair))));
  const centres = centresOf(layout);
  const grid = median(centres.map(([x, y]) => step([x, y], [x + 0.5, y + 0.5])));
  const level = median(centres.map(brightness));

  // A dark bezel that touches the active area makes a blank negative glass look lit, and a full positive one blank.
  if (margins.every((margin) => margin > FULL_STEP)) return isPositive || grid > GRID_STEP ? 1 : undefined;
  const isPlausible = isPositive ? level > 90 && level < 250 : level > 8 && level < 140;
  return isPlausible && grid < GRID_STEP && margins.every((margin) => Math.abs(margin) < BLANK_STEP) ? 0 : undefined;
}
