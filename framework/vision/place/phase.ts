/** Finds the lattice's pitch and phase along one axis. Phases repeat, so there are several answers, each with a cost. */
import { descend, dot } from '../numbers';
import { curveAt, MARGIN, sharesAt, STEPS, valueAt, type Moves, type Straight } from './straight';

/** In pixel pitches: how far a corner is as a rule from where it was clicked, at the most, and how far the search goes. */
const USUAL_MISS = 0.55;
const MOST_MISS = 1.05;
const REACH = 1.25;
const GRID = 0.25;
const NODES = (2 * REACH) / GRID + 1;
/** How far a lens usually bends the lattice, as a share of the glass's side. */
const LENS = 0.0015;
/** How far the gap between cells usually is from the module file's. */
const GAP_ERROR = 0.25;
/** What it costs to fit none of the edges. Costs are logarithms of odds. */
export const EDGES_WORTH = 80;
const MOST_PLACINGS = 5;
const HOPELESS = 20;
/** Two placings differ when this share of the edges goes to other pixels. */
const DIFFERENT = 0.04;

export interface Placing {
  readonly moves: Moves;
  readonly cost: number;
}

function missCost(miss: number): number {
  return 0.5 * (miss / USUAL_MISS) ** 2 + 0.5 * (Math.max(0, Math.abs(miss) - MOST_MISS) / 0.2) ** 2;
}

/** Between the pixels. They go on beyond the ends, so that a bezel favours no placing. */
function edgesOf({ starts, length }: Straight): number[] {
  const ends = starts.filter((start, line) => !(starts[line + 1] < start + 1.3)).map((start) => start + 1);
  return [-2, -1, ...starts, ...ends, length + 1, length + 2];
}

/**
 * The cost of every move of the four corners on a grid, for one `shape`: the moves but for the corners' own.
 * A strip's fit depends on its two ends alone, so it is tabled first, at a sample's spacing.
 */
function gridCosts(
  { strips, length }: Straight,
  edges: readonly number[],
  shares: readonly number[][],
  shape: Moves,
  worth: number,
): Float32Array {
  const [fine, pairs] = [2 * REACH * STEPS + 1, NODES * NODES];
  const misses = Float32Array.from(
    { length: pairs },
    (_, n) => missCost((n % NODES) * GRID - REACH) + missCost(Math.floor(n / NODES) * GRID - REACH),
  );
  const costs = new Float32Array(pairs * pairs);
  const index = new Int32Array(pairs);
  for (let n = 0; n < strips.length; n++) {
    const [strip, side] = [strips[n], (n + 0.5) / strips.length];
    const curve = curveAt(shape, side);
    const table = new Float32Array(fine * fine);
    for (let e = 0; e < edges.length; e++) {
      const origin = (edges[e] + dot(curve, shares[e]) - REACH + MARGIN) * STEPS + 0.5;
      tableEdge(table, fine, strip, origin, edges[e] / length);
    }
    for (let pair = 0; pair < pairs; pair++)
      index[pair] = Math.round(GRID * STEPS * ((pair % NODES) * (1 - side) + Math.floor(pair / NODES) * side));
    for (let a = 0; a < pairs; a++) {
      for (let b = 0; b < pairs; b++)
        costs[a * pairs + b] += (misses[a] + misses[b]) / strips.length - worth * table[index[a] * fine + index[b]];
    }
  }
  return costs;
}

function tableEdge(table: Float32Array, fine: number, strip: Float32Array, origin: number, u: number): void {
  if (origin < 0 || origin + fine + 1 >= strip.length) return;
  for (let start = 0, at = 0; start < fine; start++) {
    for (let end = 0; end < fine; end++) table[at++] += strip[Math.abs(origin + start + (end - start) * u) | 0];
  }
}

/** The nodes of a grid that cost less than their neighbours. */
function dipsOf(costs: Float32Array, shape: Moves): Placing[] {
  const strides = [NODES ** 2, 1, NODES ** 3, NODES];
  const dips: Placing[] = [];
  for (let at = 0; at < costs.length; at++) {
    let isDip = true;
    for (let i = 0; isDip && i < 4; i++) {
      const [before, after] = [Math.max(0, at - strides[i]), Math.min(costs.length - 1, at + strides[i])];
      isDip = costs[before] >= costs[at] && costs[after] >= costs[at];
    }
    if (isDip)
      dips.push({
        cost: costs[at],
        moves: shape.map((move, i) => (i < 4 ? move + (Math.floor(at / strides[i]) % NODES) * GRID - REACH : move)),
      });
  }
  return dips;
}

/** The best placings that differ. `clicked` is where the given corners lie, and `bowing` the usual bow. */
export function findPlacings(straight: Straight, clicked: Moves, bowing: number): Placing[] {
  const { strips, starts, run, length, breadth } = straight;
  const edges = edgesOf(straight);
  const shares = edges.map((edge) => sharesAt(straight, edge));
  const usual = [bowing, LENS * length, run < starts.length ? GAP_ERROR : 1e-3, LENS * breadth, LENS * breadth];
  const shapeCost = (moves: Moves): number => usual.reduce((sum, size, i) => sum + 0.5 * (moves[i + 4] / size) ** 2, 0);
  /** Sums `term` over every edge of every strip, given its move. */
  const overEdges = (moves: Moves, term: (n: number, e: number, move: number) => number): number => {
    let sum = 0;
    for (let n = 0; n < strips.length; n++) {
      const curve = curveAt(moves, (n + 0.5) / strips.length);
      for (let e = 0; e < edges.length; e++) sum += term(n, e, dot(curve, shares[e]));
    }
    return sum;
  };
  const weights = strips.map((strip) =>
    edges.map((edge) => Math.hypot(valueAt(strip, edge), valueAt(strip, edge + 0.25))),
  );
  const total = weights.flat().reduce((a, b) => a + b, 1);
  const worth = EDGES_WORTH / total;
  const fitAt = (n: number, e: number, move: number): number => valueAt(strips[n], edges[e] + move);
  const costOf = (moves: Moves): number =>
    clicked.reduce((sum, at, i) => sum + missCost(moves[i] - at), shapeCost(moves) - worth * overEdges(moves, fitAt));
  const slipAt = (n: number, e: number, move: number): number => (Math.abs(move) > 0.6 ? weights[n][e] : 0);

  // Bends too large for the descent to find are tried in steps.
  const shapes = usual
    .slice(0, 3)
    .reduce<number[][]>(
      (lists, size) => {
        const count = Math.round((1.5 * size) / 0.3);
        const step = Math.min(0.3, 1.3 * size);
        return lists.flatMap((list) => Array.from({ length: 2 * count + 1 }, (_, n) => [...list, (n - count) * step]));
      },
      [[...clicked]],
    )
    .map((shape) => [...shape, 0, 0])
    .filter((shape) => shapeCost(shape) < 1.7);
  const dips = shapes
    .flatMap((shape) => dipsOf(gridCosts(straight, edges, shares, shape, worth), shape))
    .map(({ moves, cost }) => ({ moves, cost: cost + shapeCost(moves) }))
    .sort((a, b) => a.cost - b.cost);
  const ranges = [
    ...clicked.map((at) => ({ least: at - 2, most: at + 2 })),
    ...usual.map((size) => ({ least: -5 * size, most: 5 * size })),
  ];
  const placings: Placing[] = [];
  const isNew = (moves: Moves): boolean =>
    placings.every(
      (other) =>
        overEdges(
          moves.map((move, i) => move - other.moves[i]),
          slipAt,
        ) >
        DIFFERENT * total,
    );
  for (const dip of dips.slice(0, 60)) {
    if (placings.length === MOST_PLACINGS || dip.cost > dips[0].cost + HOPELESS || !isNew(dip.moves)) continue;
    const moves = descend(dip.moves, ranges, [0.03, 0.02, 0.015, 0.008, 0.005], costOf);
    if (isNew(moves)) placings.push({ moves, cost: costOf(moves) });
  }
  return placings;
}
