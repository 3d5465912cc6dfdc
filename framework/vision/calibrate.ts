import { RigError } from '../base/errors';
import { ColourFrame } from '../glass/colour-frame';
import type { Frame } from '../glass/frame';
import type { Calibration } from './calibration';
import { COLOUR_TARGETS, measureResponse } from './colour/reader';
import type { Layout } from './layout';
import { checkExposure } from './level/exposure';
import { measureLevels } from './level/levels';
import { train } from './mono/equaliser';
import { MonoReader, Normaliser } from './mono/reader';
import type { Photo } from './photo';
import { locate } from './place/locate';
import { targetsFor, type Targets } from './place/targets';
import { Lattice } from './sample';
import { BRACKET, measureCurve } from './tone';

/** Shows a picture on the module, and photographs it once it has settled. On a colour glass, on is white. `exposure` is a share of the usual one. */
export type Photograph = (picture: Frame | ColourFrame, exposure?: number) => Promise<Photo>;

/** The share of fine noise that may be doubtful before the picture counts as blurred. */
export const MOST_DOUBT = 0.005;
export const BLUR =
  'single pixels cannot be told apart: the picture is blurred or noisy. Check the focus, and lower the gain';

/** A real sensor never gives the same noise twice. */
export function checkFresh(photo: Photo, before?: Photo): void {
  if (before && Buffer.compare(photo.data, before.data) === 0)
    throw new RigError('the camera has frozen: it gave the very same picture twice');
}

export async function shootTargets(layout: Layout, photograph: Photograph): Promise<Targets<Photo>> {
  const targets = targetsFor(layout);
  const shots = {
    blank: await photograph(targets.blank),
    filled: await photograph(targets.filled),
    coarse: await photograph(targets.coarse),
    fine: await photograph(targets.fine),
  };
  const all = Object.values(shots);
  if (all.some(({ width, height }) => width !== shots.blank.width || height !== shots.blank.height)) {
    throw new RigError("the camera's pictures differ in size");
  }
  checkFresh(shots.filled, shots.blank);
  checkExposure(shots.blank, shots.filled, layout.polarity === 'light-on-dark');
  return shots;
}

export async function calibrate(
  layout: Layout,
  photograph: Photograph,
  { mirrored = false, canBracket = false } = {},
): Promise<Calibration> {
  const shots = await shootTargets(layout, photograph);
  const location = locate(shots, layout, { mirrored });
  if ('problem' in location) throw new RigError(location.problem);
  const { mapping, channel } = location;
  const scenes = [[shots.blank], [shots.filled]];
  for (const exposure of canBracket ? BRACKET.slice(1) : []) {
    scenes[0].push(await photograph(targetsFor(layout).blank, exposure));
    scenes[1].push(await photograph(targetsFor(layout).filled, exposure));
  }
  const geometry = {
    curve: measureCurve(scenes, channel),
    layout,
    photo: { width: shots.blank.width, height: shots.blank.height },
    mirrored,
    mapping,
    channel,
  };
  const lattice = new Lattice(layout, mapping);

  if (layout.kind === 'colour') {
    const flat = (name: keyof typeof COLOUR_TARGETS): Promise<Photo> =>
      photograph(ColourFrame.from(layout, () => COLOUR_TARGETS[name]));
    const colours = {
      red: await flat('red'),
      green: await flat('green'),
      blue: await flat('blue'),
      grey: await flat('grey'),
    };
    return { ...geometry, colour: measureResponse(lattice, { ...shots, ...colours }) };
  }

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
  const { doubtful } = new MonoReader(lattice, channel, normaliser, equaliser).read(
    await photograph(targets.fine.inverted()),
  );
  if (doubtful.pixels.filter(Boolean).length > MOST_DOUBT * doubtful.pixels.length) throw new RigError(BLUR);
  return { ...geometry, mono: { levels, equaliser } };
}
