import type { Level, Role } from '../../framework/bus/pins/roles';
import type { Words } from '../../framework/bus/port';

/** The labels of the GPIO chips behind a Pi's header. */
export const HEADER_CHIPS = ['pinctrl-bcm2835', 'pinctrl-bcm2711', 'pinctrl-rp1'];

export interface Line {
  /** Makes it an output if it is not. A level that it already has costs nothing. */
  write(level: Level): void;
  /** Stops driving it. */
  release(): void;
}

/** The lines of a parallel cycle. */
export interface Strobing {
  /** They carry a word's bits from `firstBit` up. */
  readonly data: readonly Line[];
  readonly firstBit: number;
  readonly strobe: Line;
  /** The strobe's level during a cycle. Data is latched as it leaves that. */
  readonly active: Level;
}

/** Digital lines, on the Pi's header or on an expander. */
export interface Lines {
  /** Claims a line, as an input when no level is given. */
  open(role: Role, level?: Level): Line;
  /** The levels of released lines, the first in bit 0. Lines have this or `readWords`. */
  read?(lines: readonly Line[]): number;
  /** Whole bursts of cycles, where that is quicker than line by line. */
  writeWords?(words: Words, strobing: Strobing): void;
  readWords?(into: Words, strobing: Strobing): void;
  /** Keeps the changes so far from being merged with the next ones. */
  edge(): void;
  /** Returns once all changes have reached the pins. */
  flush(): void;
  close(): void;
}
