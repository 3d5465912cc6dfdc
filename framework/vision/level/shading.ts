/** How evenly one module is lit, against the one that the camera was calibrated on. */
import { median } from '../../base/averages';
import { clamp } from '../../base/numbers';
import type { Defect } from '../../compare/defects';
import type { Calibration, Field, Levels } from '../calibration';
import type { Shots } from '../place/targets';
import { regionsOf } from '../plane';
import type { Lattice } from '../sample';
import { brightFirst } from '../shots';
import { fieldOf, middleOf, patched, trendOf } from './field';
import { checkGlare } from './levels';
import { distance } from '../mapping';

/** A tile with less of the usual depth than this is not driven as it should be, and tells nothing of the light. */
const WORKING_DEPTH = 0.6;
/** An area is dim with this share of the calibrated light, or of what the rest of its own glass leads to expect. */
const DIM = { ofCalibration: 0.75, ofTrend: 0.78 };

/** `shaded` gives levels as they are under this module's light, so that a dim corner still reads. */
export function shadingOf(
  lattice: Lattice,
  { layout, channel, mono, colour }: Calibration,
  { blank, filled }: Shots,
): { shaded: (levels: Levels) => Levels; dimAreas: Defect[] } {
  const calibrated = mono?.levels ?? colour?.levels[channel];
  if (!filled || !calibrated) return { shaded: (levels) => levels, dimAreas: [] };
  const [off, on] = [blank, filled].map((photo) => lattice.cells(lattice.read(photo, channel)));
  checkGlare(off, on, layout);
  const [bright, dark] = brightFirst(layout.polarity, off, on).map((cells) => fieldOf(cells, layout));
  const depths = bright.values.map((level, i) => 1 - dark.values[i] / level || 0);
  const works = depths.map((depth) => depth >= Math.min(median(depths), WORKING_DEPTH * median(depths)));
  const [before] = brightFirst(layout.polarity, calibrated.off, calibrated.on);
  const ratios = bright.values.map((level, i) => level / before.values[i]);
  const shares = patched(
    { ...bright, values: ratios.map((ratio) => clamp(ratio / median(ratios) || 1, 0.2, 3)) },
    works,
  );
  const scaled = (field: Field): Field => ({
    ...field,
    values: field.values.map((each, i) => each * shares.values[i]),
  });

  // Against its own trend too, or calibrating on a module with a dead LED would hide one for good.
  const trend = trendOf(patched(bright, works));
  const least = shares.values.map((share, i) =>
    Math.min(share / DIM.ofCalibration, bright.values[i] / trend[i] / DIM.ofTrend),
  );
  const dim = [...least.keys()].filter((i) => works[i] && least[i] < 1).sort((a, b) => least[a] - least[b]);
  const touching = (a: number): number[] => dim.filter((b) => distance(middleOf(bright, a), middleOf(bright, b)) < 2);
  const dimAreas = regionsOf(dim, touching).map(([dimmest]) => {
    const [u, v] = middleOf(bright, dimmest);
    const at = [(u * layout.width) / bright.across, (v * layout.height * bright.across) / least.length].map(Math.floor);
    const message = `The glass is dim around ${at}, whatever it shows. Look at the backlight there, and for a shadow on the module.`;
    return { id: `dim-area:${at}`, message };
  });
  return { shaded: (levels) => ({ off: scaled(levels.off), on: scaled(levels.on) }), dimAreas };
}
