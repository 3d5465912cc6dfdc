/** Mends corners that are up to a pixel off, from the photograph alone. */
import { columnStart, glassCorners, rowStart, type Layout } from '../layout';
import { fitMapping, project, type Point } from '../mapping';
import { dot } from '../numbers';
import type { View } from '../reading';
import { borderCost } from './border';
import { EDGES_WORTH, findPlacings, type Placing } from './phase';
import { curveAt, sharesAt, straighten, valueAt, type Moves, type Straight } from './straight';

/** The logarithm of the odds that a placing needs over the next. */
const SURE = 2.5;
/** In pixel pitches: how far around a pixel the edges tell of its place. */
const NEAR = 20;
/** Noise alone fits up to this share of the edges. */
const CHANCE_FIT = 0.48;
/** In pixel pitches: rows of characters that together lie further than this from their stated gaps contradict the module file. */
const MOST_GAP_ERROR = 1.2;

interface Doubt {
  /** Along these, 0 across and 1 down, the lattice fits about as well a whole pixel over. */
  readonly doubtfulAxes?: readonly number[];
}

export type Placed = View & Doubt;
export type Centres = readonly Point[] & Doubt;

/** Each pixel's move, by its line and its place across: what the corners explain, and then what a lens or a bowed glass leaves. */
function shiftsOf(straight: Straight, moves: Moves, ownRuns: boolean): (line: number, across: number) => number {
  const { strips, starts, run, breadth } = straight;
  const sideOf = (n: number): number => (n + 0.5) / strips.length;
  const nearness = (apart: number): number => Math.max(0, 1 - (apart / NEAR) ** 2) ** 2;
  const shares = starts.map((start) => sharesAt(straight, start + 0.5));
  let strength = 1e-9;
  const [cos, sin] = [0, 0.25].map((turn) =>
    strips.map((strip, n) => {
      const curve = curveAt(moves, sideOf(n));
      const own = starts.map((start, line) => {
        const at = start + dot(curve, shares[line]) + turn;
        return valueAt(strip, at) + valueAt(strip, at + 1) - valueAt(strip, at - 0.5) - valueAt(strip, at + 0.5);
      });
      return starts.map((start, line) => {
        const first = ownRuns ? line - (line % run) : Math.max(0, line - NEAR);
        const end = Math.min(starts.length, ownRuns ? first + run : line + NEAR);
        let sum = 0;
        for (let other = first; other < end; other++) sum += own[other] * nearness(starts[other] - start);
        strength += Math.abs(sum) / (strips.length * starts.length);
        return sum;
      });
    }),
  );
  return (line, across) => {
    let x = 0.3 * strength;
    let y = 0;
    for (let n = 0; n < strips.length; n++) {
      const weight = nearness(sideOf(n) * breadth - across);
      x += weight * cos[n][line];
      y += weight * sin[n][line];
    }
    return dot(curveAt(moves, across / breadth), shares[line]) + Math.atan2(y, x) / (2 * Math.PI);
  };
}

/** The placing nearest to the corners, with the gaps as the module file states them. */
function asStated(straight: Straight, clicked: Moves, bowing: number): Moves {
  const missOf = ({ moves }: Placing): number => Math.hypot(...clicked.map((at, i) => moves[i] - at));
  const placings = findPlacings({ ...straight, run: straight.starts.length }, clicked, bowing);
  return placings.reduce((a, b) => (missOf(b) < missOf(a) ? b : a)).moves;
}

function placeAlong(straight: Straight, clicked: Moves, bowing: number): { moves: Moves; isSure: boolean } {
  const [best, next] = findPlacings(straight, clicked, bowing)
    .map(({ moves, cost }) => ({ moves, cost: cost + borderCost(straight, moves) }))
    .sort((a, b) => a.cost - b.cost);
  const asGiven = best.moves.map((_, i) => clicked[i] ?? 0);
  if (-best.cost < CHANCE_FIT * EDGES_WORTH) return { moves: asGiven, isSure: true };
  const gapError = Math.abs(best.moves[6]) * (straight.starts.length / straight.run - 1);
  if (straight.axis === 1 && gapError > MOST_GAP_ERROR)
    return { moves: asStated(straight, clicked, bowing), isSure: false };
  return { moves: best.moves, isSure: !next || next.cost - best.cost >= SURE };
}

/** Where each pixel's centre really is, in the glass coordinates of the given corners. */
export function findCentres(given: View): Centres {
  const { layout } = given;
  const corners = glassCorners(layout);
  const size = corners[2];
  const [long, short] = size[0] >= size[1] ? [0, 1] : [1, 0];
  const bowing = (axis: number): number =>
    axis === short ? 0.2 : Math.min(0.6, 0.1 + (0.08 * size[long]) / size[short]);
  const unmoved = [0, 0, 0, 0];

  // An error in the heights of a long glass's ends is false perspective, which moves its middle by pixels. So those come first.
  const rough = straighten(given, short);
  const { moves } = placeAlong(rough, unmoved, bowing(short));
  const mended = fitMapping(
    corners,
    corners.map((corner) => {
      const move = dot(curveAt(moves, corner[long] / size[long]), sharesAt(rough, corner[short]));
      return short === 0 ? [corner[0] + move, corner[1]] : [corner[0], corner[1] + move];
    }),
  );
  const view = {
    ...given,
    mapping: fitMapping(
      corners,
      corners.map((corner) => project(given.mapping, ...project(mended, ...corner))),
    ),
  };

  const doubtfulAxes: number[] = [];
  const [across, down] = [0, 1].map((axis) => {
    const straight = straighten(view, axis);
    const found = placeAlong(straight, axis === short ? unmoved.map((_, i) => -moves[i]) : unmoved, bowing(axis));
    if (!found.isSure) doubtfulAxes.push(axis);
    // The gap between rows of characters is seldom known well, so each row finds its own height.
    return shiftsOf(straight, found.moves, axis === 1 && layout.cellGap !== undefined);
  });
  const centres = centresOf(layout).map(([x, y], i) =>
    project(mended, x + across(i % layout.width, y), y + down(Math.floor(i / layout.width), x)),
  );
  return Object.assign(centres, { doubtfulAxes });
}

export function centresOf(layout: Layout): Point[] {
  return Array.from({ length: layout.width * layout.height }, (_, i) => [
    columnStart(layout, i % layout.width) + 0.5,
    rowStart(layout, Math.floor(i / layout.width)) + 0.5,
  ]);
}

/** The view whose perspective comes nearest to the centres found. */
export function viewThrough(given: View, centres: Centres): Placed {
  const view = { ...given, doubtfulAxes: centres.doubtfulAxes };
  const { width, height } = view.layout;
  if (width < 2 || height < 2) return view;
  const spaced = (count: number): number[] => [0, 1, 2, 3, 4].map((n) => Math.round(((count - 1) * n) / 4));
  const some = spaced(height).flatMap((y) => spaced(width).map((x) => y * width + x));
  const ideal = centresOf(view.layout);
  const found = some.map((i) => project(view.mapping, ...centres[i]));
  return {
    ...view,
    mapping: fitMapping(
      some.map((i) => ideal[i]),
      found,
    ),
  };
}
