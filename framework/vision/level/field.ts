/** Levels that vary smoothly over the glass. They are medians of tiles, so no faulty pixel or line is ever part of one. */
import { median } from '../../base/averages';
import { clamp } from '../../base/numbers';
import type { Size } from '../../glass/transformable';
import { dot, Regression } from '../numbers';

export interface Field {
  readonly across: number;
  readonly values: readonly number[];
}

function tileCounts({ width, height }: Size, size: number): [number, number] {
  return [Math.max(2, Math.round(width / size)), Math.max(2, Math.round(height / size))];
}

export function fieldOf(cells: Float32Array, size: Size, tile: number = Math.max(8, size.width / 16)): Field {
  const [across, down] = tileCounts(size, tile);
  const tiles = Array.from({ length: across * down }, (): number[] => []);
  for (let y = 0, i = 0; y < size.height; y++) {
    const row = Math.floor((y * down) / size.height) * across;
    for (let x = 0; x < size.width; x++) tiles[row + Math.floor((x * across) / size.width)].push(cells[i++]);
  }
  return { across, values: tiles.map((tile) => Number(median(tile).toPrecision(5))) };
}

/** The field at a pixel, which may lie a little outside the glass. */
export function fieldAt({ across, values }: Field, size: Size, x: number, y: number): number {
  const down = values.length / across;
  const u = ((clamp(x, 0, size.width - 1) + 0.5) * across) / size.width - 0.5;
  const v = ((clamp(y, 0, size.height - 1) + 0.5) * down) / size.height - 0.5;
  const column = clamp(Math.floor(u), 0, across - 2);
  const row = clamp(Math.floor(v), 0, down - 2);
  const along = (i: number): number => values[i] + (values[i + 1] - values[i]) * (u - column);
  const upper = along(row * across + column);
  return upper + (along((row + 1) * across + column) - upper) * (v - row);
}

/** Gives each tile that is not good the value of the nearest that is. */
export function patched({ across, values }: Field, good: readonly boolean[]): Field {
  const apart = (a: number, b: number): number =>
    Math.hypot((a % across) - (b % across), Math.floor(a / across) - Math.floor(b / across));
  const donors = [...good.keys()].filter((i) => good[i]);
  return { across, values: values.map((_, i) => values[donors.reduce((a, b) => (apart(i, b) < apart(i, a) ? b : a))]) };
}

/** The middle of a tile, in pixels. */
export function placeOf({ across, values }: Field, { width, height }: Size, tile: number): [x: number, y: number] {
  const down = values.length / across;
  return [
    Math.floor((((tile % across) + 0.5) * width) / across),
    Math.floor(((Math.floor(tile / across) + 0.5) * height) / down),
  ];
}

/** What a slope of the light and a lens's dark corners can account for. Tiles that stand out have little say in it. */
export function trendOf({ across, values }: Field): number[] {
  const down = values.length / across;
  const terms = values.map((_, i) => {
    const [u, v] = [((i % across) + 0.5) / across - 0.5, (Math.floor(i / across) + 0.5) / down - 0.5];
    return [1, u, v, u * u, u * v, v * v];
  });
  const scale = 0.04 * median(values) + 1e-3;
  let trend = values.map(() => median(values));
  for (const leniency of [4, 2, 1, 1]) {
    const fit = new Regression(terms[0].length);
    values.forEach((value, i) => fit.add(terms[i], value, 1 / (1 + ((value - trend[i]) / (leniency * scale)) ** 2)));
    const weights = fit.solve(1e-4);
    trend = terms.map((each) => dot(weights, each));
  }
  return trend;
}
