/** What a camera does to light: a rolling shutter under a pulsed backlight, and a tone curve. */

/** A backlight that is dimmed by pulses. Times are in its periods. */
export interface Pulses {
  /** The share of a period for which it is on. */
  readonly duty: number;
  /** How long the usual exposure lasts. */
  readonly exposure: number;
  /** How much later the bottom row is exposed than the top one, which is the number of bands. */
  readonly readout: number;
}

/** The backlight that each row of the sensor gathers, as a share of the mean, in a shot that begins at `start`. */
export function bandsOf({ duty, exposure, readout }: Pulses, rows: number, share: number, start: number): number[] {
  const litUntil = (time: number): number => Math.floor(time) * duty + Math.min(time % 1, duty);
  const open = exposure * share;
  return Array.from({ length: rows }, (_, row) => {
    const from = start + (readout * row) / rows;
    return (litUntil(from + open) - litUntil(from)) / (duty * open);
  });
}

export const STEPS = 8191;
/** Under about this much light, the shadows are pressed towards black. */
const TOE = 0.006;

/** The hybrid log-gamma curve of ITU-R BT.2100: a square root in the shadows, and a logarithm above them. */
const logGamma = (light: number): number =>
  light <= 1 / 12 ? Math.sqrt(3 * light) : 0.17883277 * Math.log(12 * light - 0.28466892) + 0.55991073;

/** The coded level for each of STEPS + 1 amounts of light. A `bend` of 0 is a gamma of 2.2, and 1 has a toe and a shoulder. */
export function toneCurve(bend: number): Float32Array {
  return Float32Array.from({ length: STEPS + 1 }, (_, i) => {
    const light = i / STEPS;
    return 255 * ((1 - bend) * light ** (1 / 2.2) + bend * logGamma(((1 + TOE) * light * light) / (light + TOE)));
  });
}
