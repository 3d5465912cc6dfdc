/** What a calibration holds for colour glass, and the reader that it gives. */
import { z } from 'zod';
import { ColourFrame } from '../../glass/colour-frame';
import { levels, numbers } from '../level/stored';
import type { Photo } from '../photo';
import { type Targets } from '../place/targets';
import type { ColourReading, Photograph, Seat } from '../reading';
import type { Lattice } from '../sample';
import { COLOUR_TARGETS, ColourReader, measureResponse, type ColourResponse } from './reader';

export type ColourCalibration = ColourResponse;

export const COLOUR_SCHEMA = z.object({
  levels: z.array(levels).length(3),
  unmix: numbers(9),
  gamma: z.number().positive(),
});

export async function learnColour(
  lattice: Lattice,
  shots: Targets<Photo>,
  photograph: Photograph,
): Promise<ColourCalibration> {
  const flat = (name: keyof typeof COLOUR_TARGETS): Promise<Photo> =>
    photograph(ColourFrame.from(lattice.layout, () => COLOUR_TARGETS[name]));
  const colours = {
    red: await flat('red'),
    green: await flat('green'),
    blue: await flat('blue'),
    grey: await flat('grey'),
  };
  return measureResponse(lattice, { ...shots, ...colours });
}

export function openColour(
  calibration: ColourCalibration,
  { lattice, shaded }: Seat,
): { read(photo: Photo): ColourReading } {
  const reader = new ColourReader(lattice, { ...calibration, levels: calibration.levels.map(shaded) });
  return { read: (photo) => ({ photo, layout: lattice.layout, mapping: lattice.mapping, frame: reader.read(photo) }) };
}
