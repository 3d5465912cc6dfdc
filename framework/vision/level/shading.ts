/** How evenly one module is lit, against the one that the camera was calibrated on. */
import { median } from '../../base/averages';
import { clamp } from '../../base/numbers';
import type { Defect } from '../../compare/defects';
import type { Field, Levels } from '../calibration';
import type { Layout } from '../layout';
import { distance } from '../mapping';
import { regionsOf } from '../plane';
import { brightFirst } from '../shots';
import { fieldOf, middleOf, patched, trendOf } from './field';

/** A tile with less of the usual depth than this is not driven as it should be, and tells nothing of the light. */
const WORKING_DEPTH = 0.6;
/** An area is dim with this share of the calibrated light, or of what the rest of its own glass leads to expect. */
const DIM = { ofCalibration: 0.75, ofTrend: 0.78 };

/** From the light of a blank glass and a filled one. `shares` are each tile's light against the calibrated, and 1 for the usual tile. */
export function shadingOf(
  layout: Layout,
  calibrated: Levels,
  [blank, filled]: Float32Array[],
): { shares: Field; dimAreas: Defect[] } {
  const [bright, dark] = brightFirst(layout.polarity, blank, filled).map((cells) => fieldOf(cells, layout));
  const depths = bright.values.map((level, i) => 1 - dark.values[i] / level || 0);
  const works = depths.map((depth) => depth >= Math.min(median(depths), WORKING_DEPTH * median(depths)));
  const [before] = brightFirst(layout.polarity, calibrated.off, calibrated.on);
  const ratios = bright.values.map((level, i) => level / before.values[i]);
  const relative = ratios.map((ratio) => clamp(ratio / median(ratios) || 1, 0.2, 3));
  const shares = patched({ ...bright, values: relative }, works);

  // Against its own trend too, or calibrating on a module with a dead LED would hide one for good.
  const trend = trendOf(patched(bright, works));
  const least = trend.map((usual, i) =>
    Math.min(shares.values[i] / DIM.ofCalibration, bright.values[i] / usual / DIM.ofTrend),
  );
  // A glass that shows nothing has another fault.
  const dim = [...least.keys()].filter((i) => median(depths) > 0.1 && works[i] && least[i] < 1);
  const touching = (a: number): number[] => dim.filter((b) => distance(middleOf(bright, a), middleOf(bright, b)) < 2);
  dim.sort((a, b) => least[a] - least[b]);
  const dimAreas = regionsOf(dim, touching).map(([dimmest]) => {
    const [u, v] = middleOf(bright, dimmest);
    const at = [(u * layout.width) / bright.across, (v * layout.height * bright.across) / least.length].map(Math.floor);
    const message = `The glass is dim around ${at}, whatever it shows. Look at the backlight there, and for a shadow on the module.`;
    return { id: `dim-area:${at}`, message };
  });
  return { shares, dimAreas };
}

/** Levels as they are under this module's light, so that a dim corner still reads. */
export function shaded({ off, on }: Levels, shares?: Field): Levels {
  const scaled = ({ across, values }: Field): Field => ({
    across,
    values: values.map((each, i) => each * (shares?.values[i] ?? 1)),
  });
  return { off: scaled(off), on: scaled(on) };
}
