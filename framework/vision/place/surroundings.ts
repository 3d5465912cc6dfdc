import { mean } from '../../base/averages';
import { RigError } from '../../base/errors';
import { glassCorners, type Layout } from '../layout';
import { distance, project, type Mapping, type Point } from '../mapping';
import { sampleAt, type Photo } from '../photo';
import type { View } from '../reading';

const NUDGES: readonly Point[] = [
  [0.6, 0],
  [-0.6, 0],
  [0, 0.6],
  [0, -0.6],
];

function correlation(a: readonly number[], b: readonly number[]): number {
  const [meanA, meanB] = [mean(a), mean(b)];
  const product = (x: readonly number[], mx: number, y: readonly number[], my: number): number =>
    x.reduce((sum, value, i) => sum + (value - mx) * (y[i] - my), 0);
  return product(a, meanA, b, meanB) / Math.sqrt(product(a, meanA, a, meanA) * product(b, meanB, b, meanB));
}

/** The bezel and whatever else lies round the glass. It looks the same whatever is shown, so it tells of a move. */
export class Surroundings {
  private readonly ring: Point[];
  private readonly reference: number[];
  private readonly nudged: number[][];

  constructor(
    layout: Layout,
    private readonly mapping: Mapping,
    private readonly channel: number,
    photo: Photo,
    /** Icons lie round the glass too, and do change. */
    shapes: View['shapes'] = [],
  ) {
    const [right, bottom] = glassCorners(layout)[2];
    const unit = Math.max(1, right / 128);
    const ring: Point[] = [];
    for (let out = 3 * unit; out < 10 * unit; out += unit / 2) {
      for (let x = 0; x < right; x += 4 * unit) ring.push([x, -out], [x, bottom + out]);
      for (let y = 0; y < bottom; y += 2 * unit) ring.push([-out, y], [right + out, y]);
    }
    const reaches = shapes.map(({ centre, outline }) => 2 * Math.max(...outline.map((each) => distance(each, centre))));
    const isClear = (at: Point): boolean => shapes.every(({ centre }, i) => distance(at, centre) > reaches[i]);
    this.ring = ring.filter((point) => isClear(project(mapping, ...point)));
    this.reference = this.read(photo, [0, 0]);
    this.nudged = NUDGES.map((nudge) => this.read(photo, nudge));
  }

  check(photo: Photo): void {
    const { reference } = this;
    const level = mean(reference);
    // Plain surroundings cannot tell.
    if (mean(reference.map((value) => Math.abs(value - level))) < 6) return;
    const seen = this.read(photo, [0, 0]);
    const misfit = 1 - correlation(reference, seen);
    if (misfit < 0.25 && this.nudged.every((nudged) => 1 - correlation(nudged, seen) > 0.8 * misfit)) return;
    throw new RigError(
      'the module or the camera has moved during the run, or something is in the way. Fix both in place, and run again',
    );
  }

  private read(photo: Photo, [dx, dy]: Point): number[] {
    return this.ring.map(([x, y]) => sampleAt(photo, this.channel, ...project(this.mapping, x + dx, y + dy)));
  }
}
