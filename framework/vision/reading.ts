import type { ColourFrame } from '../glass/colour-frame';
import type { Frame } from '../glass/frame';
import type { Layout } from './layout';
import type { Mapping } from './mapping';
import type { Photo } from './photo';

/** A photograph, and where the glass is in it. */
export interface View {
  readonly photo: Photo;
  readonly layout: Layout;
  readonly mapping: Mapping;
  /** For each pixel: 0 is as off or black, and 1 as driven or white. */
  readonly levels?: Float32Array;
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

/** A photograph of a colour glass, judged by regions against an expected picture. */
export interface ColourJudgement extends View {
  /** The picture as read. */
  readonly frame: ColourFrame;
  /** On where a pixel was judged, and where it was wrong. */
  readonly judged: Frame;
  readonly wrong: Frame;
  /** What is wrong, in sentences. */
  readonly remarks: string[];
}
