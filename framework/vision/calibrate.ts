import { RigError } from '../base/errors';
import { shapedNodes, type Surface } from '../glass/surface';
import type { Calibration } from './calibration';
import { learnColour } from './colour/learn';
import { layoutOfDots, type Layout } from './layout';
import { learnMono } from './mono/learn';
import { locate } from './place/locate';
import { targetsFor } from './place/targets';
import type { Photograph } from './reading';
import { Lattice } from './sample';
import { boxOf, checkArrangement } from './shapes/arrangement';
import { learnShapes } from './shapes/learn';
import { survey } from './shapes/survey';
import { ofOneSize, shootAll } from './shots';
import { BRACKET, measureCurve } from './tone';

async function calibrateDots(
  layout: Layout,
  photograph: Photograph,
  mirrored: boolean,
  canBracket: boolean,
): Promise<Calibration> {
  const targets = targetsFor(layout);
  const shots = await shootAll(targets, layout.polarity, photograph);
  const location = locate(shots, layout, mirrored);
  if ('problem' in location) throw new RigError(location.problem);
  const { mapping, channel } = location;
  const scenes = [[shots.blank], [shots.filled]];
  for (const exposure of canBracket ? BRACKET.slice(1) : []) {
    scenes[0].push(await photograph(targets.blank, exposure));
    scenes[1].push(await photograph(targets.filled, exposure));
  }
  const photo = { width: shots.blank.width, height: shots.blank.height };
  const found = { curve: measureCurve(scenes, channel), layout, photo, mirrored, mapping, channel };
  if (layout.kind === 'colour') return { ...found, colour: await learnColour(found, shots, photograph) };
  return { ...found, mono: await learnMono(new Lattice(layout, mapping), channel, shots, photograph) };
}

/** Calibrates for all that a glass has: its dots, and its elements off their lattice. */
export async function calibrateGlass(
  surface: Surface,
  show: Photograph,
  { mirrored = false, canBracket = false } = {},
): Promise<Calibration> {
  const [layout, photograph] = [layoutOfDots(surface), ofOneSize(show)];
  const dots = layout && (await calibrateDots(layout, photograph, mirrored, canBracket));
  if (dots && shapedNodes(surface).length === 0) return dots;
  const seen = await survey(surface, photograph, dots?.channel);
  if (!dots && seen.patches.length === 0) {
    throw new RigError(
      'no segment can be found in the picture. Check that the module works, has contrast, and is in view and in focus, and that its lines are on the pins that the rig file gives as BCM numbers',
    );
  }
  const shapes = await learnShapes(surface, seen, photograph);
  if (dots) return { ...dots, shapes };
  checkArrangement(surface, seen.patches, mirrored);
  const photo = { width: seen.blank.width, height: seen.blank.height };
  return { ...boxOf(surface, seen, mirrored), photo, mirrored, channel: seen.channel, shapes };
}
