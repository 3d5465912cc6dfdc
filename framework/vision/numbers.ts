import { Matrix, solve } from 'ml-matrix';
import { clamp } from '../base/numbers';

export function quantile(values: ArrayLike<number>, share: number): number {
  return Float32Array.from(values).sort()[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Weighted least squares, an observation at a time. */
export class Regression {
  private readonly normal: number[][];
  private readonly right: number[];

  constructor(size: number) {
    this.normal = Array.from({ length: size }, () => new Array<number>(size).fill(0));
    this.right = new Array<number>(size).fill(0);
  }

  add(terms: readonly number[], value: number, weight = 1): void {
    for (let i = 0; i < terms.length; i++) {
      const row = this.normal[i];
      const term = terms[i] * weight;
      for (let j = 0; j < terms.length; j++) row[j] += term * terms[j];
      this.right[i] += term * value;
    }
  }

  /** `ridge` holds at zero what the observations leave open. */
  solve(ridge: number): number[] {
    const normal = new Matrix(this.normal).add(Matrix.eye(this.right.length, this.right.length, ridge));
    return solve(normal, Matrix.columnVector(this.right)).to1DArray();
  }
}

export interface Range {
  readonly least: number;
  readonly most: number;
}

/** Walks downhill from `start`, a number at a time and inside `ranges`. Each of `steps` is a share of the range. */
export function descend(
  start: readonly number[],
  ranges: readonly Range[],
  steps: readonly number[],
  costOf: (numbers: readonly number[]) => number,
): readonly number[] {
  let [best, lowest] = [start, costOf(start)];
  for (const step of steps) {
    ranges.forEach(({ least, most }, i) => {
      for (const sign of [1, -1]) {
        const before = best;
        for (;;) {
          const next = best.with(i, clamp(best[i] + sign * step * (most - least), least, most));
          const cost = next[i] === best[i] ? lowest : costOf(next);
          if (!(cost < lowest)) break;
          [best, lowest] = [next, cost];
        }
        if (best !== before) break;
      }
    });
  }
  return best;
}
