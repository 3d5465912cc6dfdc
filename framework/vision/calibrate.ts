import { RigError } from '../base/errors';
import { shapedNodes, type Surface } from '../glass/surface';
import type { Calibration } from './calibration';
import { learnColour } from './colour/learn';
import { layoutOfDots, type Layout } from './layout';
import { checkExposure } from './level/exposure';
import { learnMono } from './mono/learn';
import type { Photo } from './photo';
import { locate } from './place/locate';
import { clearestChannel } from './place/outline';
import { targetsFor, type Targets } from './place/targets';
import type { Photograph } from './reading';
import { Lattice } from './sample';
import { boxOf, checkArrangement } from './shapes/arrangement';
import { learnShapes } from './shapes/learn';
import { pictureOf, survey } from './shapes/survey';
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

/** The glass with none of its elements driven, and with all. Its dots stay off. */
export async function shootFields(surface: Surface, photograph: Photograph): Promise<{ blank: Photo; filled: Photo }> {
  const blank = await photograph(pictureOf(surface, []));
  const filled = await photograph(pictureOf(surface, shapedNodes(surface)));
  if (filled.width !== blank.width || filled.height !== blank.height)
    throw new RigError("the camera's pictures differ in size");
  checkFresh(filled, blank);
  checkExposure(blank, filled, surface.polarity === 'light-on-dark');
  return { blank, filled };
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

/** Calibrates for all that a glass has: its dots, and its elements off their lattice. */
export async function calibrateGlass(
  surface: Surface,
  photograph: Photograph,
  options: Parameters<typeof calibrate>[2] = {},
): Promise<Calibration> {
  const layout = layoutOfDots(surface);
  const dots = layout && (await calibrate(layout, photograph, options));
  if (dots && shapedNodes(surface).length === 0) return dots;
  const fields = await shootFields(surface, photograph);
  const channel = dots?.channel ?? clearestChannel(fields.blank, fields.filled);
  const seen = await survey(surface, channel, fields, photograph);
  if (dots) return { ...dots, shapes: await learnShapes(surface, channel, seen, photograph) };

  if (seen.patches.length === 0) {
    throw new RigError(
      'no segment can be found in the picture. Check that the module works, has contrast, and is in view and in focus, and that its lines are on the pins that the rig file gives as BCM numbers',
    );
  }
  const { mirrored = false } = options;
  const shapes = await learnShapes(surface, channel, seen, photograph);
  checkArrangement(surface, seen.patches, mirrored);
  const photo = { width: fields.blank.width, height: fields.blank.height };
  return { ...boxOf(surface, seen, mirrored), photo, mirrored, channel, shapes };
}
