/** Checks that the expected picture's edges and lettering are there, though their colours cannot be judged. */
import type { Size } from '../../glass/transformable';

export const WINDOW = 16;
/** In levels of 255: a window that should vary less than this has nothing to look for. */
const LEAST_DETAIL = 14;
/** The share of the predicted variation that must be seen. */
const LEAST_SHARE = 0.35;
const LEAST_CORRELATION = 0.5;

/** Three numbers a pixel. A mean over a square takes out what is finer than a photograph can be trusted to show. */
export function softened({ width, height }: Size, colours: Float32Array, radius: number): Float32Array {
  const pass = (from: Float32Array, length: number, step: number): Float32Array =>
    from.map((_, at) => {
      const place = Math.floor(at / step) % length;
      const [first, last] = [Math.max(-radius, -place), Math.min(radius, length - 1 - place)];
      let sum = 0;
      for (let by = first; by <= last; by++) sum += from[at + by * step];
      return sum / (last - first + 1);
    });
  return pass(pass(colours, width, 3), height, width * 3);
}

/** Whether the window at `left`, `top` varies as predicted, up to `slack` pixels from its place. */
export function hasDetail(
  size: Size,
  seen: Float32Array,
  predicted: Float32Array,
  left: number,
  top: number,
  slack: number,
): boolean {
  const { width, height } = size;
  const matchesAt = (dx: number, dy: number): boolean => {
    // The glass's rim is left out: the bezel bleeds into it.
    const [x0, x1] = [Math.max(left, 2 * slack), Math.min(left + WINDOW, width - 2 * slack)];
    const [y0, y1] = [Math.max(top, 2 * slack), Math.min(top + WINDOW, height - 2 * slack)];
    if (x0 >= x1 || y0 >= y1) return true;
    const count = (x1 - x0) * (y1 - y0);
    let [wanted, found, shared] = [0, 0, 0];
    for (let c = 0; c < 3; c++) {
      let [sumP, sumS] = [0, 0];
      for (let y = y0; y < y1; y++) {
        for (let x = x0; x < x1; x++) {
          const p = predicted[(y * width + x) * 3 + c];
          const s = seen[((y + dy) * width + x + dx) * 3 + c];
          sumP += p;
          sumS += s;
          wanted += p * p;
          found += s * s;
          shared += p * s;
        }
      }
      wanted -= (sumP * sumP) / count;
      found -= (sumS * sumS) / count;
      shared -= (sumP * sumS) / count;
    }
    if (wanted / count < LEAST_DETAIL ** 2 * 3) return true;
    return shared > LEAST_SHARE * wanted && shared > LEAST_CORRELATION * Math.sqrt(wanted * found);
  };
  if (matchesAt(0, 0)) return true;
  for (let dy = -slack; dy <= slack; dy++) {
    for (let dx = -slack; dx <= slack; dx++) if (matchesAt(dx, dy)) return true;
  }
  return false;
}
