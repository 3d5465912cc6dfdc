/** Finds the pixels that, through given optics, best explain the levels. */
import type { Layout } from '../layout';
import { coverOf, kernelsOf, levelOf, REACH, TAPS } from './optics';
import type { Kernels, Optics } from './optics';
import { SPOTS } from './spots';

const MOST_SWEEPS = 6;
const NEGLIGIBLE = 0.02;

export interface Decoded {
  readonly states: Uint8Array;
  /** For each pixel, how far it is driven, with its neighbours' blur and shadows taken out. */
  readonly drive: Float32Array;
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

  /** Weighs a pixel's other state, and with `commit` gives it that state. */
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
    drive[i] = states[i] + (sign * along) / size;
    leverage[i] = Math.sqrt(size);
    if (commit) states[i] ^= 1;
    return along / size;
  };

  // A pixel is settled before those that its shadow falls on.
  const [leftwards, upwards] = [(optics.shadow?.dx ?? 0) < 0, (optics.shadow?.dy ?? 0) < 0];
  for (let sweep = 0, changed = true; changed && sweep < MOST_SWEEPS; sweep++) {
    changed = false;
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const [x, y] = [leftwards ? width - 1 - column : column, upwards ? height - 1 - row : row];
        if (weigh(x, y, false) <= 0.5) continue;
        weigh(x, y, true);
        changed = true;
      }
    }
  }
  const predicted = direct.map((cover, at) => levelOf(gains, cover, shadow[at]));
  const cost = predicted.reduce((sum, level, at) => sum + (level - levels[at]) ** 2, 0);
  return { states, drive, leverage, predicted, cost };
}
