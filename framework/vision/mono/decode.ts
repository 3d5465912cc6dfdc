/** Finds the pixels that, through given optics, best explain the levels. */
import type { Layout } from '../layout';
import { SPOTS } from './spots';
import { coverOf, kernelsOf, levelOf, REACH, TAPS, type Kernels, type Optics } from './spread';

const MOST_SWEEPS = 6;
const NEGLIGIBLE = 0.02;

export interface Decoded {
  readonly states: Uint8Array;
  /** For each pixel, how far it is driven, with its neighbours' blur and shadows taken out. */
  readonly drive: Float32Array;
  /** For each pixel, how far its drive is from where another reading would be as good. A clean pixel has 0.5. */
  readonly margins: Float32Array;
  /** For each pixel, the size of the change that its other state would make to the spots. */
  readonly leverage: Float32Array;
  /** The level that the states give each spot. */
  readonly predicted: Float32Array;
  /** The squared error that is left. */
  readonly cost: number;
}

export function decode(layout: Layout, levels: Float32Array, start: Uint8Array, optics: Optics): Decoded {
  const { width, height } = layout;
  const { gains } = optics;
  const states = start.slice();
  const [direct, shadow] = [coverOf(layout, states, optics.direct), coverOf(layout, states, optics.shadow)];
  const [directX, directY] = kernelsOf(layout, optics.direct);
  const none: Kernels = [directX.map(() => 0), directY.map(() => 0)];
  const [shadowX, shadowY] = optics.shadow ? kernelsOf(layout, optics.shadow) : none;
  const [drive, leverage] = [new Float32Array(states.length), new Float32Array(states.length)];

  /** What a pixel's other state would add to the squared error. With `commit` it takes that state. */
  const weigh = (x: number, y: number, commit: boolean): number => {
    const i = y * width + x;
    const sign = states[i] ? -1 : 1;
    let along = 0;
    let size = 1e-9;
    for (let row = Math.max(0, y - REACH) * 3; row < Math.min(height, y + REACH + 1) * 3; row++) {
      const down = row * TAPS + y - ((row / 3) | 0) + REACH;
      if (directY[down] + shadowY[down] < NEGLIGIBLE) continue;
      const first = ((row / 3) | 0) * width * SPOTS + (row % 3) * 3;
      for (let column = Math.max(0, x - REACH); column < Math.min(width, x + REACH + 1); column++) {
        for (let k = 0; k < 3; k++) {
          const across = (column * 3 + k) * TAPS + x - column + REACH;
          if (directX[across] + shadowX[across] < NEGLIGIBLE) continue;
          const at = first + column * SPOTS + k;
          const newDirect = direct[at] + sign * directX[across] * directY[down];
          const newShadow = shadow[at] + sign * shadowX[across] * shadowY[down];
          const now = levelOf(gains, direct[at], shadow[at]);
          const change = levelOf(gains, newDirect, newShadow) - now;
          along += change * (levels[at] - now);
          size += change * change;
          if (!commit) continue;
          direct[at] = newDirect;
          shadow[at] = newShadow;
        }
      }
    }
    leverage[i] = Math.sqrt(size);
    if (commit) states[i] ^= 1;
    return size - 2 * along;
  };

  const [dx, dy] = [Math.round(optics.shadow?.dx ?? 0), Math.round(optics.shadow?.dy ?? 0)];
  const margins = new Float32Array(states.length);

  /** Changes a pixel if that explains more, alone or with the pixel in its shadow: one can stand in for the other. */
  const settle = (x: number, y: number): boolean => {
    const i = y * width + x;
    const alone = weigh(x, y, false);
    const size = leverage[i] ** 2;
    drive[i] = states[i] ? 0.5 + alone / size / 2 : 0.5 - alone / size / 2;
    margins[i] = alone / size / 2;
    const hasPartner = (dx !== 0 || dy !== 0) && x + dx >= 0 && x + dx < width && y + dy >= 0 && y + dy < height;
    if (alone >= 0 && !(hasPartner && (states[i] || states[i + dy * width + dx] || shadow[i * SPOTS + 4] > 0.3)))
      return false;
    weigh(x, y, true);
    if (alone < 0) return true;
    const together = alone + weigh(x + dx, y + dy, false);
    margins[i] = Math.min(alone, together) / size / 2;
    if (together < 0) weigh(x + dx, y + dy, true);
    else weigh(x, y, true);
    return together < 0;
  };

  // A pixel is settled before those that its shadow falls on.
  for (let sweep = 0, changed = true; changed && sweep < MOST_SWEEPS; sweep++) {
    changed = false;
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        if (settle(dx < 0 ? width - 1 - column : column, dy < 0 ? height - 1 - row : row)) changed = true;
      }
    }
  }
  const predicted = direct.map((cover, at) => levelOf(gains, cover, shadow[at]));
  const cost = predicted.reduce((sum, level, at) => sum + (level - levels[at]) ** 2, 0);
  return { states, drive, margins, leverage, predicted, cost };
}
