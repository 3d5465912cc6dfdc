/** A lattice fits as well a whole pixel over. What tells the two apart is the glass that cannot be driven. */
import { dot, quantile } from '../numbers';
import { curveAt, sharesAt, valueAt, type Moves, type Straight } from './straight';

/** Costs are logarithms of odds. Dirt or a bezel can mislead, so no one sign outweighs corners that sit on the lattice. */
const STRAY_COST = 8;
const MOST_STRAY_COST = 4;
const STEP_GAIN = 4;
const STEP_SAMPLES = 48;
/** A line's shadow and its blur are fainter than the line. */
const SPILL = 0.6;
const LEAST_GAP = 0.7;

/** No part of the picture lies in the margin, or in a gap between cells. */
function strayCost(straight: Straight, moves: Moves): number {
  const { tracks, starts, run, length } = straight;
  const curves = tracks.map((_, n) => curveAt(moves, (n + 0.5) / tracks.length));
  const lineAt = (along: number): Float32Array => {
    const shares = sharesAt(straight, along);
    const line = new Float32Array(tracks.length);
    for (let n = 0; n < line.length; n++) line[n] = valueAt(tracks[n], along + dot(curves[n], shares));
    return line;
  };
  const detailAt = (along: number): number => {
    const line = lineAt(along);
    let sum = 0;
    for (let n = 2; n < line.length; n++) sum += (line[n] - line[n - 2]) ** 2;
    return sum;
  };
  const details = starts.map((start) => detailAt(start + 0.5));
  const usual = details.reduce((a, b) => a + b, 1) / details.length;
  let cost = 0;
  for (let line = 0; line <= starts.length; line += run) {
    const [from, to] = [(starts[line - 1] ?? -2) + 1, starts[line] ?? length + 1];
    const stray = detailAt((from + to) / 2) - SPILL * Math.max(details[line - 1] ?? 0, details[line] ?? 0);
    if (to - from >= LEAST_GAP && stray > 0) cost += Math.min(MOST_STRAY_COST, (STRAY_COST * stray) / usual);
  }
  return cost;
}

/** Pixels that are off are seldom quite the shade of the margin. A picture can draw such a step at one end, but not at both. */
function stepAtEnds(straight: Straight, moves: Moves, channel: number): number {
  const sides = Array.from({ length: STEP_SAMPLES }, (_, n) => (n + 0.5) / STEP_SAMPLES);
  const curves = sides.map((side) => curveAt(moves, side));
  const [first, last] = [0, straight.length].map((end) => {
    const inwards = end === 0 ? 1 : -1;
    const shares = sharesAt(straight, end);
    const [outer, step, inner] = [-inwards, 0, inwards].map((offset) => {
      const steps = sides.map((side, n) => {
        const at = end + offset + dot(curves[n], shares);
        return straight.channelAt(channel, at + 0.4, side) - straight.channelAt(channel, at - 0.4, side);
      });
      return inwards * quantile(steps, 0.5);
    });
    const beyond = Math.max(0, Math.abs(step) - Math.max(Math.abs(outer), Math.abs(inner)));
    return (Math.sign(step) * beyond) / (Math.abs(step) + 0.5);
  });
  return first * last > 0 ? Math.min(1, 2 * Math.abs(first), 2 * Math.abs(last)) : 0;
}

/** How much the margin and the gaps between cells speak against a placing. */
export function borderCost(straight: Straight, moves: Moves): number {
  const steps = [0, 1, 2].map((channel) => stepAtEnds(straight, moves, channel));
  return strayCost(straight, moves) - STEP_GAIN * Math.max(...steps);
}
