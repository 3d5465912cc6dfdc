/** What a calibration holds for the elements off the lattice. Points are in the photographs that it was made from. */
import { z } from 'zod';
import type { Node } from '../../glass/segments';
import { shapedNodes, type Surface } from '../../glass/surface';
import { pair } from '../level/stored';
import type { Point } from '../mapping';

export interface Element {
  readonly node: Node;
  readonly centre: Point;
  /** A polygon round it. */
  readonly outline: readonly Point[];
  /** Where it is read, and the bare glass beside it, which tells the light there in each shot. */
  readonly points: readonly Point[];
  readonly beside: readonly Point[];
  /** The light from it in each state, and from the glass beside it. */
  readonly off: number;
  readonly on: number;
  readonly ground: number;
}

export interface ShapeCalibration {
  /** From `wiringOf`. */
  readonly wiring: string;
  /** Those that were proved. One that was faulty is not among them. */
  readonly elements: readonly Element[];
}

/** All that the module file says of the elements, with which alone their places hold. */
export function wiringOf(surface: Surface): string {
  return shapedNodes(surface)
    .filter((node) => surface.has(...node))
    .map((node) => surface.nameOf(...node))
    .join('; ');
}

const light = z.number().min(0).max(1);

export const SHAPES_SCHEMA = z.object({
  wiring: z.string(),
  elements: z.array(
    z
      .object({
        node: z.tuple([z.int().min(0), z.int().min(0)]),
        centre: pair,
        outline: z.array(pair),
        points: z.array(pair).min(1),
        beside: z.array(pair),
        off: light,
        on: light,
        ground: light,
      })
      .refine(({ off, on }) => off !== on, 'has the same light in both states'),
  ),
});
