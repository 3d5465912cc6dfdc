/** PCF8574 boards for character modules, and the port that each line is on. */
import type { Role } from './roles';

interface Backpack {
  readonly ports: Readonly<Partial<Record<Role, number>>>;
  readonly backlightActiveLow: boolean;
}

const USUAL = { dc: 0, rw: 1, e: 2, backlight: 3, d4: 4, d5: 5, d6: 6, d7: 7 };
const LOW_DATA = { d4: 0, d5: 1, d6: 2, d7: 3, backlight: 7 };

export const BACKPACKS = {
  ywrobot: { ports: USUAL, backlightActiveLow: false },
  lcm1602: { ports: USUAL, backlightActiveLow: true },
  mjkdz: { ports: { ...LOW_DATA, dc: 6, rw: 5, e: 4 }, backlightActiveLow: true },
  lcdxio: { ports: { ...LOW_DATA, dc: 4, rw: 5, e: 6 }, backlightActiveLow: true },
} satisfies Record<string, Backpack>;

export type BackpackName = keyof typeof BACKPACKS;
export const BACKPACK_NAMES = Object.keys(BACKPACKS) as [BackpackName, ...BackpackName[]];

/** The role on each of an expander's ports. */
export function rolesByPort(ports: Backpack['ports']): (Role | undefined)[] {
  const roles = Object.keys(ports) as Role[];
  return Array.from({ length: 8 }, (_, port) => roles.find((role) => ports[role] === port));
}
