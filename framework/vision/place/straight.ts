/** The glass straightened, and seen along one of its axes. */
import { clamp } from '../../base/numbers';
import { CELL, columnStart, glassCorners, rowStart } from '../layout';
import { project, type Point } from '../mapping';
import { amongCentres, blend, sampleAt } from '../photo';
import type { View } from '../reading';
import { LUMA } from './corners';

/** Samples a pixel pitch, along the axis and across it. */
export const STEPS = 8;
const CROSS_STEPS = 2;
/** In pixel pitches, beyond each end. */
export const MARGIN = 4;

const LEAST_STRIPS = 8;
const STRIP_WIDTH = 8;
/** How far beyond the given ends an edge may still be a pixel's. */
const FRINGE = 1.3;

export interface Straight {
  /** 0 across and 1 down. */
  readonly axis: number;
  /** In pixel pitches, along the axis and across it. */
  readonly length: number;
  readonly breadth: number;
  /** Where each line of pixels starts, and how many lie between two gaps. */
  readonly starts: readonly number[];
  readonly run: number;
  /** Brightness along the axis from `-MARGIN`, for evenly spaced tracks across it. */
  readonly tracks: readonly Float32Array[];
  /** One channel, at a glass coordinate along the axis and from 0 to 1 across it. */
  readonly channelAt: (channel: number, along: number, side: number) => number;
  /** For each strip of tracks: above 0 where edges lie, and below 0 half a pixel from them. */
  readonly strips: readonly Float32Array[];
}

/** A track or a strip at a glass coordinate. */
export function valueAt(samples: Float32Array, along: number): number {
  const at = (along + MARGIN) * STEPS;
  if (!(at >= 0 && at < samples.length - 1)) return 0;
  const whole = at | 0;
  return samples[whole] + (samples[whole + 1] - samples[whole]) * (at - whole);
}

function pointAt({ mapping }: View, axis: number, along: number, across: number): Point {
  return axis === 0 ? project(mapping, along, across) : project(mapping, across, along);
}

function sampleTrack(view: View, axis: number, across: number, length: number): Float32Array {
  const { width, height, data } = view.photo;
  const track = new Float32Array(Math.ceil(length + 2 * MARGIN) * STEPS);
  for (let at = 0, from = pointAt(view, axis, -MARGIN, across); at < track.length;) {
    const to = pointAt(view, axis, at / STEPS + 1 - MARGIN, across);
    for (let step = 0; step < STEPS; step++, at++) {
      const u = amongCentres(from[0] + ((to[0] - from[0]) * step) / STEPS, width);
      const v = amongCentres(from[1] + ((to[1] - from[1]) * step) / STEPS, height);
      const top = ((v | 0) * width + (u | 0)) * 3;
      let sum = 0;
      for (let c = 0; c < 3; c++) sum += LUMA[c] * blend(data, top + c, width * 3, u - (u | 0), v - (v | 0));
      track[at] = sum;
    }
    from = to;
  }
  return track;
}

/** One period of the lattice under a window, so that a slope which is the same all over gives 0. */
const RIPPLE = Float32Array.from({ length: 2 * STEPS + 1 }, (_, n) => {
  const turn = (Math.PI * (n - STEPS)) / STEPS;
  return Math.cos(2 * turn) * (1 + Math.cos(turn));
});

/** Whatever the picture, its sharp edges lie between pixels: the squared slope ripples with the lattice. */
function rippleOf(tracks: readonly Float32Array[], length: number): Float32Array {
  const energy = new Float32Array(tracks[0].length);
  for (const track of tracks) {
    for (let at = 1; at < track.length - 1; at++) energy[at] += (track[at + 1] - track[at - 1]) ** 2;
  }
  const ripple = new Float32Array(energy.length);
  for (let at = 2 * STEPS; at < energy.length - 2 * STEPS; at++) {
    const along = at / STEPS - MARGIN;
    const weight = Math.min(1, (Math.min(along, length - along) + FRINGE) / (2 * FRINGE));
    if (weight <= 0) continue;
    let sum = 0;
    let around = 1;
    for (let n = 0; n < RIPPLE.length; n++) sum += RIPPLE[n] * energy[at + n - STEPS];
    for (let n = -2 * STEPS; n <= 2 * STEPS; n++) around += energy[at + n] * (1 - Math.abs(n) / (2 * STEPS));
    // So that a dim part of the picture has a say beside a bright one.
    ripple[at] = (weight * sum) / Math.sqrt(around);
  }
  return ripple;
}

export function straighten(view: View, axis: number): Straight {
  const { layout } = view;
  const [length, breadth] = [axis, 1 - axis].map((each) => glassCorners(layout)[2][each]);
  const [count, cell, startOf] =
    axis === 0 ? [layout.width, CELL.width, columnStart] : [layout.height, CELL.height, rowStart];
  const stripCount = Math.max(LEAST_STRIPS, Math.round(breadth / STRIP_WIDTH));
  const each = Math.ceil((breadth * CROSS_STEPS) / stripCount);
  const tracks = Array.from({ length: stripCount * each }, (_, n) =>
    sampleTrack(view, axis, (breadth * (n + 0.5)) / (stripCount * each), length),
  );
  return {
    axis,
    length,
    breadth,
    starts: Array.from({ length: count }, (_, line) => startOf(layout, line)),
    run: layout.cellGap ? Math.min(cell, count) : count,
    tracks,
    channelAt: (channel, along, side) => sampleAt(view.photo, channel, ...pointAt(view, axis, along, side * breadth)),
    strips: Array.from({ length: stripCount }, (_, n) => rippleOf(tracks.slice(n * each, (n + 1) * each), length)),
  };
}

/**
 * How far the lattice lies from where the corners put it. First at the start and the end of one side, and of the other.
 * Then the bow of false perspective, a lens's S along the axis, the error in the cells' gap, and a lens's sag of each end.
 */
export type Moves = readonly number[];

/** The moves along one track: its start, slope, bow, S and gap. `side` runs from 0 to 1 across the axis. */
export function curveAt(moves: Moves, side: number): number[] {
  const middle = 4 * side * (1 - side);
  const start = moves[0] + (moves[2] - moves[0]) * side + middle * moves[7];
  const end = moves[1] + (moves[3] - moves[1]) * side + middle * moves[8];
  return [start, end - start, moves[4], moves[5], moves[6]];
}

/** How much each number of a curve moves a glass coordinate. */
export function sharesAt({ length, starts, run }: Straight, along: number): number[] {
  const u = along / length;
  let gaps = 0;
  for (let line = run; line < starts.length; line += run) {
    const from = starts[line - 1] + 1;
    gaps += clamp((along - from) / (starts[line] - from + 1e-6), 0, 1) - u;
  }
  return [1, u, 4 * u * (1 - u), 10 * u * (1 - u) * (1 - 2 * u), gaps];
}
