/** A glass as an unbroken grid. The gaps between character cells become lines of it, since blur and shadows fall there too. */
import { CELL, type Layout } from '../layout';
import type { Point } from '../mapping';

interface Grid {
  readonly layout: Layout;
  readonly centres: readonly Point[];
  /** From a value for each place of the grid to one for each pixel of the glass. */
  dots(values: ArrayLike<number>): Float32Array;
}

/** For each line of the grid, the glass's lines on either side of it: the same one twice, unless it is a gap. */
function linesOf(count: number, cell: number, gap = 0): number[][] {
  return [...Array(count).keys()].flatMap((n) =>
    gap > 0.5 && n > 0 && n % cell === 0
      ? [
          [n - 1, n],
          [n, n],
        ]
      : [[n, n]],
  );
}

export function gridOf({ cellGap, ...layout }: Layout, centres: readonly Point[]): Grid {
  const { width, height } = layout;
  const [columns, rows] = [linesOf(width, CELL.width, cellGap?.[0]), linesOf(height, CELL.height, cellGap?.[1])];
  const places: Point[] = [];
  const dots: number[] = [];
  for (const [above, below] of rows) {
    for (const [left, right] of columns) {
      const [a, b] = [centres[above * width + left], centres[below * width + right]];
      if (a === b) dots.push(places.length);
      places.push([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
    }
  }
  return {
    layout: { ...layout, width: columns.length, height: rows.length },
    centres: places,
    dots: (values) => new Float32Array(dots.length).map((_, i) => values[dots[i]]),
  };
}
