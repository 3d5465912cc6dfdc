/** What a calibration holds for mono glass, and the reader that it gives. */
import { z } from 'zod';
import { median } from '../../base/averages';
import { RigError } from '../../base/errors';
import { measureLevels, type Levels } from '../level/levels';
import { levels as storedLevels, numbers, pair } from '../level/stored';
import type { Photo } from '../photo';
import { targetsFor, type Targets } from '../place/targets';
import type { MonoReading, Photograph, Seat } from '../reading';
import type { Lattice } from '../sample';
import { FEATURES, train, type Equaliser } from './equaliser';
import { proveSight } from './proof';
import { MonoReader, Normaliser } from './reader';

/** The share of fine noise that may be doubtful before the picture counts as blurred. */
const MOST_DOUBT = 0.005;
const BLUR = 'single pixels cannot be told apart: the picture is blurred or noisy. Check the focus, and lower the gain';

export interface MonoCalibration {
  readonly levels: Levels;
  readonly equaliser: Equaliser;
}

export const MONO_SCHEMA = z.object({
  levels: storedLevels,
  equaliser: z.object({ caster: pair, step: pair, weights: z.array(numbers(FEATURES)).length(2) }),
});

export async function learnMono(
  lattice: Lattice,
  channel: number,
  shots: Targets<Photo>,
  photograph: Photograph,
): Promise<MonoCalibration> {
  const { layout } = lattice;
  const targets = targetsFor(layout);
  const [blank, filled] = [lattice.read(shots.blank, channel), lattice.read(shots.filled, channel)];
  const levels = measureLevels(lattice.cells(blank), lattice.cells(filled), layout);
  const normaliser = new Normaliser(lattice, levels, blank);
  const examples = (
    [
      ['fine', 1],
      ['coarse', 3],
      ['blank', 7],
      ['filled', 7],
    ] as const
  ).map(([name, sparseness]) => {
    return { frame: targets[name], samples: normaliser.normalise(lattice.read(shots[name], channel)), sparseness };
  });
  const equaliser = train(lattice, examples);
  // Tried on a picture that it was not trained on.
  const reader = new MonoReader(lattice, channel, normaliser, equaliser);
  const { doubtful } = reader.read(await photograph(targets.fine.inverted()));
  // A weak line is in doubt on a filled glass too, and is the module's fault.
  const driven = reader.read(shots.filled, false).levels;
  const unclear = doubtful.pixels.filter((isDoubtful, i) => isDoubtful && driven[i] > 0.8);
  if (unclear.length > MOST_DOUBT * doubtful.pixels.length) throw new RigError(BLUR);
  await proveSight(layout, (photo) => reader.read(photo, false), shots, photograph);
  return { levels, equaliser };
}

export function openMono(
  { levels, equaliser }: MonoCalibration,
  { lattice, channel, shots, shaded }: Seat,
): MonoReader {
  const normaliser = new Normaliser(lattice, shaded(levels), lattice.read(shots.blank, channel));
  const reader = new MonoReader(lattice, channel, normaliser, equaliser);
  const [filled, fine] = shots.fine ? [shots.filled, shots.fine].map((photo) => photo && reader.read(photo)) : [];
  const isClear = ({ doubtful }: MonoReading): boolean =>
    doubtful.pixels.filter(Boolean).length <= 2 * MOST_DOUBT * doubtful.pixels.length;
  // Weak contrast dims a filled glass too. Blur does not.
  if (filled && fine && median(filled.levels) > 0.8 && isClear(filled) && !isClear(fine)) throw new RigError(BLUR);
  return reader;
}
