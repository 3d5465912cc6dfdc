import { RigError } from '../base/errors';
import type { Calibration } from './calibration';
import { learnColour } from './colour/learn';
import type { Layout } from './layout';
import { checkExposure } from './level/exposure';
import { learnMono } from './mono/learn';
import type { Photo } from './photo';
import { locate } from './place/locate';
import { targetsFor, type Targets } from './place/targets';
import type { Photograph } from './reading';
import { Lattice } from './sample';
import { BRACKET, measureCurve } from './tone';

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

  if (layout.kind === 'colour') return { ...geometry, colour: await learnColour(lattice, shots, photograph) };
  return { ...geometry, mono: await learnMono(lattice, channel, shots, photograph) };
}
