/** A rough reading by a local threshold. It needs no knowledge of the light, or of how many pixels are driven. */
import type { Size } from '../../glass/transformable';
import { quantile } from '../numbers';

/** In the logarithm of brightness: the least step that can be a driven pixel's edge. */
const LEAST_STEP = 0.07;
const UNDECIDED = 2;

/** The least or the greatest value among each pixel and its eight neighbours. */
function extremes({ width }: Size, values: Float32Array, pick: typeof Math.min): Float32Array {
  const rows = values.map((value, i) =>
    pick(value, values[i % width > 0 ? i - 1 : i], values[(i + 1) % width > 0 ? i + 1 : i]),
  );
  return rows.map((value, i) => pick(value, rows[i - width] ?? value, rows[i + width] ?? value));
}

/** Each flat area takes the state of most of the pixels on its border. */
function fillFlats({ width }: Size, states: Uint8Array): void {
  const isTaken = new Uint8Array(states.length);
  for (let first = 0; first < states.length; first++) {
    if (states[first] !== UNDECIDED) continue;
    const [area, votes] = [[first], [0, 0]];
    for (const i of area) {
      for (const next of [i - width, i + width, i % width > 0 ? i - 1 : -1, (i + 1) % width > 0 ? i + 1 : -1]) {
        if (next < 0 || next >= states.length || isTaken[next]) continue;
        if (states[next] !== UNDECIDED) votes[states[next]]++;
        else isTaken[next] = Number(area.push(next) > 0);
      }
    }
    for (const i of area) states[i] = Number(votes[1] > votes[0]);
  }
}

/** `signal` rises where a pixel is driven. Undefined when no edge stands out of the noise. */
export function firstReading(size: Size, signal: Float32Array): Uint8Array | undefined {
  const [lows, highs] = [Math.min, Math.max].map((pick) => extremes(size, signal, pick));
  const steps = highs.map((high, i) => high - lows[i]);
  // Two apart, so that a checkerboard too has pairs that are alike.
  const noise =
    quantile(
      signal.map((value, i) => Math.abs(value - (signal[i + 2] ?? Infinity))),
      0.25,
    ) / 0.45;
  const least = Math.max(LEAST_STEP, Math.min(8 * noise, 0.3), 0.35 * quantile(steps, 0.99));
  if (!steps.some((step) => step >= least)) return undefined;
  const states = new Uint8Array(signal.length).map((_, i) =>
    steps[i] < least ? UNDECIDED : Number(signal[i] > (lows[i] + highs[i]) / 2),
  );
  fillFlats(size, states);
  return states;
}
