import type { ColourFrame } from '../glass/colour-frame';
import type { Frame } from '../glass/frame';
import type { Viewing } from './colour/judge';
import type { Layout } from './layout';
import type { Levels } from './level/levels';
import type { Node } from '../glass/segments';
import type { Mapping, Point } from './mapping';
import type { Photo } from './photo';
import type { Targets } from './place/targets';
import type { Lattice } from './sample';

/** A photograph, and where the glass is in it. */
export interface View {
  readonly photo: Photo;
  readonly layout: Layout;
  readonly mapping: Mapping;
  /** For each pixel: 0 is as off or black, and 1 as driven or white. */
  readonly levels?: Float32Array;
  /** The elements off the lattice, as they lie in the photograph. */
  readonly shapes?: readonly { readonly node: Node; readonly centre: Point; readonly outline: readonly Point[] }[];
}

/** What a photograph of a mono glass shows. It never depends on what was expected. */
export interface MonoReading extends View {
  readonly frame: Frame;
  readonly levels: Float32Array;
  /** For each pixel, from 0 at the threshold to 1. */
  readonly confidence: Float32Array;
  /** On where the confidence is too low to judge by. `frame` still holds the likelier value there. */
  readonly doubtful: Frame;
}

export interface ColourReading extends View {
  /** The picture as read. */
  readonly frame: ColourFrame;
  /** Three values a pixel, about 0 for black and 1 for white, and not clipped to them. */
  readonly lights: Float32Array;
  readonly viewing: Viewing;
}

/** A photograph of a colour glass, judged by regions against an expected picture. */
export interface ColourJudgement extends ColourReading {
  /** On where a pixel was judged, and where it was wrong. */
  readonly judged: Frame;
  readonly wrong: Frame;
  /** What is wrong, in sentences. */
  readonly remarks: string[];
}

/** Shows a picture on the module, and photographs it once it has settled. On a colour glass, on is white. `exposure` is a share of the usual one. */
export type Photograph = (picture: Frame | ColourFrame, exposure?: number) => Promise<Photo>;

/** One module as it lies under the camera. */
export interface Seat {
  readonly lattice: Lattice;
  readonly channel: number;
  /** The photographs of the targets, as far as they were taken. */
  readonly shots: Partial<Targets<Photo>> & { readonly blank: Photo };
  /** From the calibrated levels to those under this module's light. */
  readonly shaded: (levels: Levels) => Levels;
}
