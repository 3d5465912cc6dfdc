import type { Level, Role } from '../../framework/bus/pins/roles';

/** The labels of the GPIO chips behind a Pi's header. */
export const HEADER_CHIPS = ['pinctrl-bcm2835', 'pinctrl-bcm2711', 'pinctrl-rp1'];

export interface Line {
  /** Makes it an output if it is not. A level that it already has costs nothing. */
  write(level: Level): void;
  /** Stops driving it. */
  release(): void;
}

/** Digital lines, on the Pi's header or on an expander. sysfs GPIO is deprecated, and this is all that knows of it. */
export interface Lines {
  /** Claims a line, as an input when no level is given. */
  open(role: Role, level?: Level): Line;
  /** The levels of released lines, the first in bit 0. */
  read(lines: readonly Line[]): number;
  /** Keeps the changes so far from being merged with the next ones. */
  edge(): void;
  /** Returns once all changes have reached the pins. */
  flush(): void;
  close(): void;
}
