import { median } from '../../base/averages';
import { RigError } from '../../base/errors';
import type { Layout } from '../layout';
import { fieldOf, patched, type Field } from './field';

/** The light from a pixel that is off, and from one that is driven. */
export interface Levels {
  readonly off: Field;
  readonly on: Field;
}

const LEAST_CONTRAST = 1.25;
/** A tile with less than this share of the usual depth is a fault or glare, and must not set the levels there. */
const USUAL_DEPTH = 0.75;
export const CLIPPED = 0.96;

export const GLARE =
  'there is glare on the glass. Tilt the module or move the light, so that no lamp is mirrored in it';

export function measureLevels(blank: Float32Array, filled: Float32Array, layout: Layout): Levels {
  const [off, on] = [fieldOf(blank, layout), fieldOf(filled, layout)];
  const isNegative = median(on.values) > median(off.values);
  if (isNegative !== (layout.polarity === 'light-on-dark')) {
    throw new RigError(
      `driven pixels are ${isNegative ? 'lighter' : 'darker'} than the rest, but the module's "polarity" is ${layout.polarity}`,
    );
  }
  const [bright, dark] = isNegative ? [on.values, off.values] : [off.values, on.values];
  if (median(bright) < 0.02) throw new RigError('the picture is too dark. Lengthen the exposure, or add light');
  if (median(bright) > CLIPPED) throw new RigError('the picture is over-exposed. Shorten the exposure');
  const depths = bright.map((level, i) => 1 - dark[i] / level);
  const depth = median(depths);
  if (1 / (1 - depth) < LEAST_CONTRAST) {
    throw new RigError(
      `the contrast is only ${(1 / (1 - depth)).toFixed(2)} to 1. Check the drive voltage, and calibrate on a good module`,
    );
  }
  const good = depths.map((each) => each >= USUAL_DEPTH * depth);
  // Glare adds light in both states. A fault leaves one of them as it is elsewhere.
  const around = patched({ across: off.across, values: bright }, good).values;
  const [brightCells, darkCells] = isNegative ? [filled, blank] : [blank, filled];
  const isWashedOut = darkCells.some((level, i) => level > CLIPPED && brightCells[i] > CLIPPED);
  if (isWashedOut || good.some((isGood, i) => !isGood && bright[i] > 1.12 * around[i])) throw new RigError(GLARE);
  if (good.filter(Boolean).length < 0.7 * good.length) {
    throw new RigError(
      'much of the glass has little contrast: there is glare, or this module is too faulty to calibrate on',
    );
  }
  return { off: patched(off, good), on: patched(on, good) };
}
