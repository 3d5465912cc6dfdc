/** Proves that a calibration can see the smallest fault among dots: one that is driven among clear ones, and the reverse. */
import { CELL, type Layout } from './layout';
import { listOf } from './numbers';
import { refusal } from './refusals';

/** In pixels: how far apart the probes are, and how far the second try at each is from the first. Shorted lines are closer. */
const [SPACING, ASIDE] = [8, 2];

/** The lines that hold probes, the outermost among them, at the first try or the second. */
function linesAlong(count: number, cell: number | undefined, aside: number): number[] {
  // In the outer corner of each character cell: four glyphs, which any CGRAM holds.
  const probes = Math.max(2, cell ? count / cell : Math.round(count / SPACING));
  return listOf(probes, (n) => {
    const isNear = n < probes / 2;
    const inCell = cell && (isNear ? n * cell : Math.min(count, (n + 1) * cell) - 1);
    const line = inCell ?? Math.round((n * (count - 1)) / (probes - 1));
    return isNear ? Math.min(count - 1, line + aside) : Math.max(0, line - aside);
  });
}

export function probesOf({ width, height, cellGap }: Layout, aside = 0): number[] {
  const rows = linesAlong(height, cellGap && (height % CELL.height === 0 ? CELL.height : height), aside);
  return rows.flatMap((y) => linesAlong(width, cellGap && CELL.width, aside).map((x) => y * width + x));
}

export const placeOf = ({ width }: Layout, at: number): string => `${at % width},${Math.floor(at / width)}`;

/** Shows the probes in this state and the rest in the other, and gives the test of whether the pixel at one was seen. */
type Try = (probes: number[], state: number) => Promise<(at: number) => boolean>;

/** A module's faults lie at a pixel or along a line, and a camera's over an area: so a place must be missed at both tries. */
export async function proveSight(layout: Layout, isSound: (at: number) => boolean, look: Try): Promise<void> {
  const tries = [probesOf(layout), probesOf(layout, ASIDE)];
  const noun = layout.kind === 'colour' ? 'subpixel' : 'pixel';
  const places = [...tries[0].keys()].filter((n) => tries.every((probes) => isSound(probes[n])));
  if (places.length < tries[0].length / 4)
    throw refusal('too few pixels go fully on and off to prove that a single one can be seen', 'module');
  for (const state of [1, 0]) {
    let missed = places;
    for (const probes of tries) {
      const isSeen = missed.length > 0 ? await look(probes, state) : Boolean;
      missed = missed.filter((n) => !isSeen(probes[n]));
    }
    if (missed.length === 0) continue;
    const where = `${missed.length} of ${places.length} places, the first near ${placeOf(layout, tries[0][missed[0]])}`;
    throw refusal(`a single ${noun} that is ${state ? 'on' : 'off'} cannot be seen at ${where}`, 'focus');
  }
}
