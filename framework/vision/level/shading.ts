/** How evenly one module is lit, against the one that the camera was calibrated on. */
import { median } from '../../base/averages';
import { clamp } from '../../base/numbers';
import type { Defect } from '../../compare/defects';
import type { Layout } from '../layout';
import { fieldOf, patched, placeOf, trendOf, type Field } from './field';
import type { Levels } from './levels';

/** A tile with less of the usual depth than this is not driven as it should be, and tells nothing of the light. */
const WORKING_DEPTH = 0.6;
/** An area is dim with this share of the calibrated light, or of what the rest of its own glass leads to expect. */
const DIM = { ofCalibration: 0.75, ofTrend: 0.78 };

export class Shading {
  /** Each tile's light, as a share of the calibrated one's, and 1 for the usual tile. */
  private readonly shares: Field;
  readonly dimAreas: Defect[];

  constructor(layout: Layout, calibrated: Levels, blank: Float32Array, filled: Float32Array) {
    const isNegative = layout.polarity === 'light-on-dark';
    const [bright, dark] = (isNegative ? [filled, blank] : [blank, filled]).map((cells) => fieldOf(cells, layout));
    const depths = bright.values.map((level, i) => 1 - dark.values[i] / level || 0);
    const works = depths.map((depth) => depth >= Math.min(median(depths), WORKING_DEPTH * median(depths)));
    const light = patched(bright, works);
    const before = calibrated[isNegative ? 'on' : 'off'].values;
    const ratios = bright.values.map((level, i) => level / before[i]);
    const usual = median(ratios);
    this.shares = patched({ ...light, values: ratios.map((ratio) => clamp(ratio / usual || 1, 0.2, 3)) }, works);
    // Against its own trend too, or calibrating on a module with a dead LED would hide one for good.
    const trend = trendOf(light);
    const least = this.shares.values.map((share, i) =>
      works[i] ? Math.min(share / DIM.ofCalibration, light.values[i] / trend[i] / DIM.ofTrend) : 1,
    );
    this.dimAreas = dimmestOfEach(least, light.across).map((tile) => {
      const [x, y] = placeOf(light, layout, tile);
      const message = `The glass is dim around ${x},${y}, whatever it shows. Look at the backlight there, and for a shadow on the module.`;
      return { id: `dim-area:${x},${y}`, message };
    });
  }

  /** Levels as they are under this module's light, so that a dim corner still reads. */
  apply({ off, on }: Levels): Levels {
    const shaded = ({ across, values }: Field): Field => ({
      across,
      values: values.map((value, i) => value * this.shares.values[i]),
    });
    return { off: shaded(off), on: shaded(on) };
  }
}

/** The lowest tile of each patch of tiles that are under 1. */
function dimmestOfEach(values: readonly number[], across: number): number[] {
  const left = new Set([...values.keys()].filter((i) => values[i] < 1).sort((a, b) => values[a] - values[b]));
  const touch = (a: number, b: number): boolean =>
    Math.abs((a % across) - (b % across)) <= 1 && Math.abs(Math.floor(a / across) - Math.floor(b / across)) <= 1;
  const lowest: number[] = [];
  for (const first of left) {
    lowest.push(first);
    const patch = [first];
    for (const tile of patch) patch.push(...[...left].filter((other) => touch(tile, other) && left.delete(other)));
  }
  return lowest;
}
