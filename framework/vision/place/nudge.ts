/** Moves each row of characters to the nearest lattice, by under half a pixel. Whatever the picture, its sharp edges lie between pixels. */
import { CELL, columnStart, glassCorners, rowStart } from '../layout';
import { descend, dot } from '../numbers';
import type { View } from '../reading';
import { boxSampler, LUMA } from './corners';

const STEPS = 8;
const TILE = 8;
/** In pixel pitches, for one corner. The picture as a whole moves by under a half, since the smaller move wins. */
const FURTHEST = 0.75;

interface Tile {
  readonly top: number;
  /** Where its edges are, from 0 to 1 across and down the glass. */
  readonly u: number;
  readonly v: number;
  readonly offset: number;
  readonly weight: number;
}

/** The phase of the squared slope along one axis, which peaks at the pixels' edges. */
function measureTiles(view: View, axis: number): Tile[] {
  const { layout } = view;
  const sample = axis === 0 ? boxSampler(view, 1 / STEPS, 0.6) : boxSampler(view, 0.6, 1 / STEPS);
  const [right, bottom] = glassCorners(layout)[2];
  const rows = CELL.height / 4;
  const endsRun = (line: number, count: number, cell: number): boolean =>
    line === count - 1 || ((layout.cellGap?.[axis] ?? 0) > 0.5 && line % cell === cell - 1);
  const tiles: Tile[] = [];
  for (let top = 0; top < layout.height; top += rows) {
    for (let left = 0; left < layout.width; left += TILE) {
      let [cos, sin, total, u, v] = [0, 0, 1e-9, 0, 0];
      for (let y = top; y < Math.min(top + rows, layout.height); y++) {
        for (let x = left; x < Math.min(left + TILE, layout.width); x++) {
          const [x0, y0] = [columnStart(layout, x), rowStart(layout, y)];
          const at = (along: number): number =>
            dot(LUMA, axis === 0 ? sample(x0 + along, y0 + 0.5) : sample(x0 + 0.5, y0 + along));
          // From the pixel before to this one's centre, and on past its far edge where no pixel follows.
          const isLast = axis === 0 ? endsRun(x, layout.width, CELL.width) : endsRun(y, layout.height, CELL.height);
          for (let step = -STEPS / 2, last = at(-0.5); step < STEPS * (isLast ? 1.5 : 0.5); step++) {
            const next = at((step + 1) / STEPS);
            const [energy, angle] = [(next - last) ** 2, (2 * Math.PI * (step + 0.5)) / STEPS];
            cos += energy * Math.cos(angle);
            sin += energy * Math.sin(angle);
            total += energy;
            u += (energy * x0) / right;
            v += (energy * y0) / bottom;
            last = next;
          }
        }
      }
      [u, v] = [u / total, v / total];
      tiles.push({ top, u, v, offset: Math.atan2(sin, cos) / (2 * Math.PI), weight: (cos * cos + sin * sin) / total });
    }
  }
  return tiles;
}

/** Each corner's share in a place, and then the bow's. */
function sharesAt(u: number, v: number, axis: number): number[] {
  const along = axis === 0 ? u : v;
  return [(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v, 4 * along * (1 - along)];
}

function wrapped(offset: number): number {
  return offset - Math.round(offset);
}

/**
 * The corners' moves that the tiles agree with best. Phases repeat, so it searches, and prefers small moves.
 * On a long glass a small error in its ends' heights is false perspective, which moves the middle by up to `bow`.
 */
function cornerMoves(
  tiles: readonly Tile[],
  shares: readonly number[][],
  total: number,
  bow: number,
): readonly number[] {
  const costOf = (moves: readonly number[]): number =>
    tiles.reduce(
      (sum, { offset, weight }, i) => sum - (weight / total) * Math.cos(2 * Math.PI * (offset - dot(shares[i], moves))),
      0.1 * dot(moves, moves),
    );
  const limits = [FURTHEST, FURTHEST, FURTHEST, FURTHEST, bow];
  const starts = limits.reduce<number[][]>(
    (lists, limit) => {
      const reach = Math.floor(limit / 0.4);
      const values = Array.from({ length: 2 * reach + 1 }, (_, n) => (n - reach) * 0.36);
      return lists.flatMap((list) => values.map((value) => [...list, value]));
    },
    [[]],
  );
  const [start] = starts.map((moves) => ({ moves, cost: costOf(moves) })).sort((a, b) => a.cost - b.cost);
  const ranges = limits.map((limit) => ({ least: -limit, most: limit }));
  return descend(start.moves, ranges, [0.08, 0.04, 0.04, 0.02, 0.02, 0.01], costOf);
}

/** Each pixel's move along one axis: what the corners explain, and then what a lens or a bowed glass leaves. */
export function nudgesAlong(view: View, axis: number): Float32Array {
  const { layout } = view;
  const { width, height } = layout;
  const [right, bottom] = glassCorners(layout)[2];
  const all = measureTiles(view, axis);
  const total = all.reduce((sum, { weight }) => sum + weight, 1e-9);
  // The gap between rows of characters is seldom known well, so each row finds its own height.
  const band = axis === 1 ? CELL.height : height;
  const bow = Math.min(2, 0.3 * (axis === 0 ? right / bottom : bottom / right));
  const shifts = new Float32Array(width * height);
  for (let first = 0; first < height; first += band) {
    const tiles = all.filter(({ top }) => top >= first && top < first + band);
    const [from, to] = [rowStart(layout, first) / bottom, (rowStart(layout, first + band - 1) + 1) / bottom];
    const sharesIn = (u: number, v: number): number[] => sharesAt(u, (v - from) / (to - from), axis);
    const shares = tiles.map(({ u, v }) => sharesIn(u, v));
    const moves = cornerMoves(tiles, shares, (total * band) / height, bow);
    const rest = tiles.map(({ offset }, n) => wrapped(offset - dot(shares[n], moves)));
    for (let i = first * width; i < (first + band) * width; i++) {
      const [u, v] = [columnStart(layout, i % width) / right, rowStart(layout, Math.floor(i / width)) / bottom];
      let [sum, weights] = [0, (0.3 * total) / all.length];
      tiles.forEach((tile, n) => {
        const apart = (((tile.u - u) * right) ** 2 + ((tile.v - v) * bottom) ** 2) / (2.5 * TILE) ** 2;
        if (apart >= 1) return;
        const weight = tile.weight * (1 - apart) ** 2 * Math.cos(Math.PI * rest[n]) ** 2;
        sum += weight * rest[n];
        weights += weight;
      });
      shifts[i] = dot(sharesIn(u, v), moves) + sum / weights;
    }
  }
  return shifts;
}
