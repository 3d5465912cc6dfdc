/** Judges the flat parts of a colour picture, in small square cells. */
import { median } from '../../base/averages';
import type { Layout } from '../layout';
import { dot, quantile } from '../numbers';
import { LUMA, type Rgb } from '../place/corners';
import { colourError, type Patch, type Response } from './response';

export const CELL = 4;
/** In levels of 255: a cell is flat when the expected picture varies less than this in and around it. */
const FLAT = 24;
const BLACK = 32;
const WHITE = 224;
/** Shares of the range from black to white. Glare is local and soft, so it may spoil cells but not a region or a step. */
const MOST_ERROR = { cell: 0.33, region: 0.15, step: 0.33 };

export interface Cell extends Patch {
  readonly x: number;
  readonly y: number;
}

export function colourAt(colours: ArrayLike<number>, i: number): Rgb {
  return [colours[i * 3], colours[i * 3 + 1], colours[i * 3 + 2]];
}

export function centred(at: number, length: number): number {
  return (2 * at) / length - 1;
}

function apart(a: Rgb, b: Rgb): number {
  return Math.max(...a.map((level, c) => Math.abs(level - b[c])));
}

/** The cells that lie at least `slack` pixels from any edge, the glass's own included. */
export function flatCells({ width, height }: Layout, wanted: Uint8Array, seen: Float32Array, slack: number): Cell[] {
  const cells: Cell[] = [];
  for (let y = slack; y + CELL + slack <= height; y += CELL) {
    for (let x = slack; x + CELL + slack <= width; x += CELL) {
      const expected = colourAt(wanted, (y + CELL / 2) * width + x + CELL / 2);
      const mean: Rgb = [0, 0, 0];
      let isFlat = true;
      for (let dy = -slack; isFlat && dy < CELL + slack; dy++) {
        for (let dx = -slack; dx < CELL + slack; dx++) {
          const at = ((y + dy) * width + x + dx) * 3;
          for (let c = 0; c < 3; c++) {
            if (Math.abs(wanted[at + c] - expected[c]) > FLAT) isFlat = false;
            if (dx >= 0 && dx < CELL && dy >= 0 && dy < CELL) mean[c] += seen[at + c] / CELL ** 2;
          }
        }
      }
      if (isFlat) cells.push({ x, y, u: centred(x, width), v: centred(y, height), expected, seen: mean });
    }
  }
  return cells;
}

/** Gives the cells of like expected colour that are `steps` cells from one. */
function neighbourFinder({ width }: Layout, cells: readonly Cell[]): (cell: Cell, steps: number) => Cell[] {
  const keyOf = (x: number, y: number): number => y * 2 * width + x;
  const byPlace = new Map(cells.map((cell) => [keyOf(cell.x, cell.y), cell]));
  return ({ x, y, expected }, steps) =>
    [keyOf(1, 0), keyOf(-1, 0), keyOf(0, 1), keyOf(0, -1)]
      .flatMap((move) => byPlace.get(keyOf(x, y) + move * steps * CELL) ?? [])
      .filter((other) => apart(other.expected, expected) <= FLAT);
}

function regionsOf(cells: readonly Cell[], neighbours: (cell: Cell, steps: number) => Cell[]): Cell[][] {
  const left = new Set(cells);
  const regions: Cell[][] = [];
  for (const first of left) {
    const region = [first];
    left.delete(first);
    for (const cell of region) {
      region.push(
        ...neighbours(cell, 1).filter((other) => apart(other.expected, first.expected) <= FLAT && left.delete(other)),
      );
    }
    regions.push(region);
  }
  return regions;
}

/** What no camera does, whatever was fitted: take the hue from a strong colour, or make black light or white dark. */
function isUnlike(region: readonly Cell[]): boolean {
  const [{ expected }] = region;
  const seen = expected.map((_, c) => median(region.map((cell) => cell.seen[c])));
  if (Math.max(...expected) <= BLACK) return dot(LUMA, seen) > 115;
  if (Math.min(...expected) >= WHITE) return dot(LUMA, seen) < 115;
  return expected.some((high, a) =>
    expected.some((low, b) => high - low >= 128 && seen[a] - seen[b] < 0.25 * (high - low)),
  );
}

/** Whether the cells are all much one shade between black and white, which some exposure makes of any grey. */
export function isOneShade(cells: readonly Cell[]): boolean {
  const levels = cells.flatMap(({ expected }) => expected);
  const [least, most] = [quantile(levels, 0), quantile(levels, 1)];
  return most - least < 64 && most > BLACK && least < WHITE;
}

export function findWrongCells(layout: Layout, cells: readonly Cell[], response: Response): Cell[] {
  const range = dot(LUMA, response([255, 255, 255], 0, 0)) - dot(LUMA, response([0, 0, 0], 0, 0));
  const neighbours = neighbourFinder(layout, cells);
  const errorOf = ({ seen, expected, u, v }: Cell): number => colourError(seen, response(expected, u, v), range);
  const stepAt = (cell: Cell): number =>
    Math.max(
      0,
      ...neighbours(cell, 2).map((other) => apart(other.seen, cell.seen) - apart(other.expected, cell.expected)),
    ) / range;
  return regionsOf(cells, neighbours).flatMap((region) => {
    const errors = region.map(errorOf);
    if (median(errors) > MOST_ERROR.region || isUnlike(region)) return region;
    return region.filter((cell, i) => errors[i] > MOST_ERROR.cell || stepAt(cell) > MOST_ERROR.step);
  });
}
