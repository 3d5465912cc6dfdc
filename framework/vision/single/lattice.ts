/** Mends corners that are a little off. Whatever the picture, its sharp edges lie between pixels. */
import { columnStart, glassCorners, rowStart } from '../layout';
import { fitMapping, project } from '../mapping';
import type { Point } from '../mapping';
import type { View } from '../reading';
import { clamp, dot, Regression } from './numbers';
import { boxSampler, LUMA } from './placement';

const STEPS = 8;
const TILE = 8;
/** In pixel pitches. From a half on, the next pixel's edge would fit as well. */
const FURTHEST = 0.45;

interface Tile {
  /** Each corner's share in this tile's place. */
  readonly shares: number[];
  readonly offset: number;
  readonly weight: number;
}

/** The phase of the squared slope along one axis, which peaks at the pixels' edges. */
function measureTiles(view: View, axis: number): Tile[] {
  const { layout } = view;
  const sample = axis === 0 ? boxSampler(view, 1 / STEPS, 0.6) : boxSampler(view, 0.6, 1 / STEPS);
  const [right, bottom] = glassCorners(layout)[2];
  const tiles: Tile[] = [];
  for (let top = 0; top < layout.height; top += TILE) {
    for (let left = 0; left < layout.width; left += TILE) {
      let [cos, sin, total, u, v] = [0, 0, 1e-9, 0, 0];
      for (let y = top; y < Math.min(top + TILE, layout.height); y++) {
        for (let x = left; x < Math.min(left + TILE, layout.width); x++) {
          const [x0, y0] = [columnStart(layout, x), rowStart(layout, y)];
          const at = (along: number): number =>
            dot(LUMA, axis === 0 ? sample(x0 + along, y0 + 0.5) : sample(x0 + 0.5, y0 + along));
          for (let step = 0, last = at(0); step < STEPS; step++) {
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
      const shares = [(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v];
      tiles.push({ shares, offset: Math.atan2(sin, cos) / (2 * Math.PI), weight: (cos * cos + sin * sin) / total });
    }
  }
  return tiles;
}

/** How far each corner should move along one axis. A corner with no picture near it stays. */
function cornerMoves(tiles: readonly Tile[]): number[] {
  const total = tiles.reduce((sum, { weight }) => sum + weight, 1e-9);
  let moves = [0, 0, 0, 0];
  for (const spread of [0.3, 0.15, 0.1]) {
    const fit = new Regression(4);
    for (const { shares, offset, weight } of tiles) {
      fit.add(shares, offset, weight / total / (1 + ((offset - dot(shares, moves)) / spread) ** 2) ** 2);
    }
    moves = fit.solve(0.004);
  }
  return moves;
}

export function alignOnLattice(given: View): View {
  const corners = glassCorners(given.layout);
  const moves = [0, 1].map((axis) => cornerMoves(measureTiles(given, axis)));
  const moved = corners.map(([x, y], i): Point => {
    const [dx, dy] = moves.map((each) => clamp(each[i], -FURTHEST, FURTHEST));
    return project(given.mapping, x + dx, y + dy);
  });
  return { ...given, mapping: fitMapping(corners, moved) };
}
