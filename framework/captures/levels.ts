/** From the levels of all pins at each sample to single changes, in the order that they most likely came. */
import { bitOf, restingLevel, type Level, type Role } from '../bus/pins/roles';
import type { BusKind } from '../bus/port';

export interface PinListener {
  start(levels: ReadonlyMap<Role, Level>, at: number): void;
  set(role: Role, level: Level, at: number): void;
}

/** A select opens first and closes last. A clock follows its data, and a strobe's end comes before the next word. */
function rank(kind: BusKind, role: Role, level: Level): number {
  const opens = level !== restingLevel(role);
  if (role === 'reset' || role === 'power') return level ? 0 : 6;
  if (role === 'cs' || role === 'slaveCs') return opens ? (kind === 'spi' ? 0 : 5) : kind === 'spi' ? 6 : 2;
  if (role === 'wr' || role === 'rd' || role === 'e') return opens ? 5 : 2;
  if (role === 'sck') return 2;
  if (role === 'load') return 3;
  return role === 'mosi' || (kind === 'shift' && bitOf(role) >= 0) ? 1 : 4;
}

/** Gives the function that takes each sample, whose bit i is the level of `roles[i]`. */
export function splitLevels(
  kind: BusKind,
  roles: readonly (Role | undefined)[],
  listener: PinListener,
): (at: number, levels: number) => void {
  const pins = roles.flatMap((role, bit) => (role ? [{ role, mask: 1 << bit }] : []));
  const edges = pins
    .flatMap((pin) => ([0, 1] as const).map((level) => ({ ...pin, level, to: level ? pin.mask : 0 })))
    .sort((a, b) => rank(kind, a.role, a.level) - rank(kind, b.role, b.level));
  let before: number | undefined;
  return (at, levels) => {
    if (before === undefined) listener.start(new Map(pins.map(({ role, mask }) => [role, levels & mask ? 1 : 0])), at);
    let changed = levels ^ (before ?? levels);
    before = levels;
    for (let i = 0; changed !== 0 && i < edges.length; i++) {
      const { role, mask, level, to } = edges[i];
      if (!(changed & mask) || (levels & mask) !== to) continue;
      changed &= ~mask;
      listener.set(role, level, at);
    }
  };
}
