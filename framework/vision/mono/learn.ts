/** Calibrates for mono dots. */
import { RigError } from '../../base/errors';
import { patterns } from '../../glass/patterns';
import type { MonoCalibration } from '../calibration';
import { measureLevels } from '../level/levels';
import { targetsFor, type Shots } from '../place/targets';
import type { Photograph } from '../reading';
import type { Lattice } from '../sample';
import { train } from './equaliser';
import { proveSight, SOUND } from './proof';
import { BLUR, leveller, monoReader, MOST_DOUBT } from './reader';

/** One pixel in this many of each target is learnt from. */
const SPARSENESS = [['fine', 1], ['coarse', 3], ['blank', 7], ['filled', 7]] as const; // prettier-ignore

export async function learnMono(
  lattice: Lattice,
  channel: number,
  shots: Required<Shots>,
  photograph: Photograph,
): Promise<MonoCalibration> {
  const { layout } = lattice;
  const targets = targetsFor(layout);
  const [off, on] = [shots.blank, shots.filled].map((photo) => lattice.lights(photo, channel));
  const levels = measureLevels(off, on, layout);
  const seat = { lattice, channel, shots: { blank: shots.blank } };
  const level = leveller(seat, levels);
  const examples = SPARSENESS.map(([name, every]) => ({ frame: targets[name], samples: level(shots[name]), every }));
  const learnt = { levels, equaliser: train(lattice, examples) };
  const read = monoReader(seat, learnt);
  const [blank, filled] = [shots.blank, shots.filled].map((photo) => read(photo, false).levels);

  // Tried on pictures that it was not trained on. A weak line is in doubt on a filled glass too, and is the module's fault.
  for (const picture of [targets.fine.inverted(), patterns.checkerboard().render(layout)]) {
    const { doubtful } = read(await photograph(picture));
    const unclear = doubtful.pixels.filter((isDoubtful, i) => isDoubtful && filled[i] > 1 - SOUND);
    if (unclear.length > MOST_DOUBT * doubtful.pixels.length) throw new RigError(BLUR);
  }
  await proveSight(layout, [blank, filled], async (picture) => read(await photograph(picture), false));
  return learnt;
}
