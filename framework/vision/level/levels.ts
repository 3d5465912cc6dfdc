/** The levels that a calibration takes from a blank glass and a filled one, and the light that spoils them. */
import { median } from '../../base/averages';
import { RigError } from '../../base/errors';
import type { Levels } from '../calibration';
import type { Layout } from '../layout';
import { brightFirst } from '../shots';
import { fieldOf, middlesOf, patched, trendOf } from './field';

const LEAST_CONTRAST = 1.25;
/** A tile with less than this share of the usual depth is a fault or glare, and must not set the levels there. */
const USUAL_DEPTH = 0.75;
/** Of the step from dark to bright. */
const GLARE_SHARE = 0.15;
export const CLIPPED = 0.96;

export const GLARE =
  'there is glare on the glass. Tilt the module or move the light, so that no lamp is mirrored in it';

/** Whether the light is near enough to that at calibration. */
export function isSteady(factor: number): boolean {
  return factor < 1.6 && factor > 1 / 1.6;
}

/** Whether there is more light than the glass's brighter state can give. */
export function isGlaring(light: number, brightest: number): boolean {
  return light > 1.7 * brightest || (light > CLIPPED && brightest < 0.75);
}

/** Glare adds light in both states. A fault leaves one of them as it is elsewhere. */
export function checkGlare(blank: Float32Array, filled: Float32Array, layout: Layout): void {
  const states = brightFirst(layout.polarity, blank, filled);
  const [bright, dark] = states.map((cells) => fieldOf(cells, layout, Math.max(4, layout.width / 64)));
  const [usualBright, usualDark] = [bright, dark].map((field) => trendOf(middlesOf(field), field.values));
  const isLit = dark.values.some((level, i) => {
    const added = level - usualDark[i];
    const isVeiled = added > GLARE_SHARE * (usualBright[i] - usualDark[i]) && added > 0.1 * usualBright[i];
    return isVeiled && (bright.values[i] - usualBright[i] > 0.35 * added || bright.values[i] > CLIPPED);
  });
  if (isLit || states[1].some((level, i) => level > CLIPPED && states[0][i] > CLIPPED)) throw new RigError(GLARE);
}

export function measureLevels(blank: Float32Array, filled: Float32Array, layout: Layout): Levels {
  const [off, on] = [fieldOf(blank, layout), fieldOf(filled, layout)];
  const isNegative = median(on.values) > median(off.values);
  if (isNegative !== (layout.polarity === 'light-on-dark')) {
    throw new RigError(
      `driven pixels are ${isNegative ? 'lighter' : 'darker'} than the rest, but the module's "polarity" is ${layout.polarity}`,
    );
  }
  const [bright, dark] = brightFirst(layout.polarity, off.values, on.values);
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
  checkGlare(blank, filled, layout);
  if (good.filter(Boolean).length >= 0.7 * good.length) return { off: patched(off, good), on: patched(on, good) };
  throw new RigError(
    'much of the glass has little contrast: there is glare, or this module is too faulty to calibrate on',
  );
}
