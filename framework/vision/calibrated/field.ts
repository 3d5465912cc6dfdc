/** Levels that vary smoothly over the glass. They are medians of tiles, so no faulty pixel or line is ever part of one. */
import { median } from '../../base/averages';
import { clamp } from '../../base/numbers';
import type { Size } from '../../glass/transformable';

export interface Field {
  readonly across: number;
  readonly values: readonly number[];
}

function tileCounts({ width, height }: Size): [number, number] {
  const size = Math.max(8, width / 16);
  return [Math.max(2, Math.round(width / size)), Math.max(2, Math.round(height / size))];
}

export function fieldOf(cells: Float32Array, size: Size): Field {
  const [across, down] = tileCounts(size);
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
