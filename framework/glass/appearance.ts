import type { Drive } from './response';

/** How a glass shows whatever is driven. On colour glass `on` is the backlight. */
export interface Appearance extends Drive {
  /** Lines that are driven only WEAK_LINE as far as the rest. */
  readonly weakColumns?: readonly number[];
  readonly weakRows?: readonly number[];
  /** The pixels in the middle of patches that lack light. */
  readonly dimAreas?: readonly (readonly [x: number, y: number])[];
}

export const WEAK_LINE = 0.5;
/** The light that is left in the middle of a dim area. */
export const DIM_AREA = 0.45;
