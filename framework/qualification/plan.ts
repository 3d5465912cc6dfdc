/** Plan files: the suites that qualify a module, and their limits. What a file leaves out is the module's default. */
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { z } from 'zod';
import { keys, oneOf, Settings } from '../base/input/settings';
import type { Limits } from '../base/limits';
import type { Module, Ratings } from '../chips/family';
import { countsFor, PIXEL_CLASSES, type PixelCounts } from './pixel-classes';

/** Stands in `suites` for the one that lcdrig ships. */
export const DEFAULT_SUITE = 'default';

/** A plan as its suites get it. A part that is false or 0 is left out. */
export interface Plan extends Ratings {
  readonly name: string;
  readonly suites: readonly string[];
  readonly pixels: {
    readonly perMillion: PixelCounts;
    readonly rounding: 'down' | 'up';
    /** On this module. */
    readonly allowed: PixelCounts;
  };
  /** Whether the icon line must be seen to work. */
  readonly icons: boolean;
  readonly optics: false | { readonly contrast?: Limits; readonly uniformity?: Limits; readonly crosstalk?: Limits };
  readonly powerCycles: number;
  readonly sleepCycles: number;
  readonly soakSeconds: number;
  /** For your own suites, by any name. */
  readonly limits: Readonly<Record<string, Limits>>;
}

const range = { min: z.number().optional(), max: z.number().optional() };
const limits = keys({
  ...range,
  nominal: z.number().optional(),
  percent: z.number().positive().optional(),
  marginal: keys(range).optional(),
}).refine(
  ({ min, max, nominal, percent }) =>
    (min ?? max) === undefined
      ? nominal !== undefined && percent !== undefined
      : (nominal ?? percent) === undefined && (min ?? -Infinity) <= (max ?? Infinity),
  'needs min, max or both in that order of size, or else nominal and percent',
);
const rate = z.number().min(0).default(0);
const cycles = z.int().min(0).max(1000).optional();

const PARTS = {
  optics: keys({ contrast: limits.optional(), uniformity: limits.optional(), crosstalk: limits.optional() }),
  drive: keys({ percent: z.number().positive().optional(), contrasts: z.array(z.int().min(0).max(63)).optional() }),
  current: keys({
    display: limits.optional(),
    access: limits.optional(),
    standby: limits.optional(),
    sleep: limits.optional(),
  }),
};

const SCHEMA = keys({
  version: z.literal(1).optional(),
  name: z.string().min(1).optional(),
  suites: z.array(z.string()).min(1).default([DEFAULT_SUITE]),
  pixels: keys({
    class: oneOf('0', 'i', 'ii', 'iii', 'iv').optional(),
    perMillion: keys({ bright: rate, dark: rate, subpixel: rate, clusters: rate }).optional(),
    rounding: oneOf('down', 'up').default('down'),
  }).prefault({}),
  icons: z.boolean().default(true),
  // A union would hide which key of a part is wrong, so each is parsed on its own.
  optics: z.unknown().optional(),
  drive: z.unknown().optional(),
  current: z.unknown().optional(),
  powerCycles: cycles,
  sleepCycles: cycles,
  soakSeconds: z
    .number()
    .min(0)
    .max(7 * 86_400)
    .optional(),
  limits: z.record(z.string(), limits).default({}),
});

/** With the optical limits that makers' inspection sheets commonly give. */
function defaultsFor(module: Module): Omit<Plan, 'name' | 'suites' | 'pixels' | 'icons' | 'limits'> {
  const { info, surface, ratings, commandNames } = module;
  const isMatrix = !surface.colour && !surface.lattice?.gap;
  return {
    optics: !!surface.lattice && {
      contrast: { min: 2 },
      uniformity: { min: 75 },
      ...(isMatrix && { crosstalk: { max: 5 } }),
    },
    drive: ratings?.drive ?? false,
    current: ratings?.current ?? false,
    powerCycles: 3,
    sleepCycles: info.bus.kind === 'shift' ? 0 : 3,
    // Where the host makes the polarity signal, a pause would put DC on the glass.
    soakSeconds: commandNames.includes('polarity') ? 0 : 60,
  };
}

export function readPlan(module: Module, file?: string): Plan {
  const settings = file === undefined ? Settings.of({}, 'the default plan') : Settings.read(file);
  const given = settings.parse(SCHEMA);
  const defaults = defaultsFor(module);
  const { name, width, height } = module.info;
  const part = <Key extends keyof typeof PARTS>(key: Key): Plan[Key] => {
    if (given[key] === undefined || given[key] === false) return (given[key] ?? defaults[key]) as Plan[Key];
    settings.refuse(!defaults[key], [key], `${name} has no "${key}" that lcdrig can measure`);
    const own = settings.at(key).parse<object>(PARTS[key]);
    settings.refuse(
      'access' in own && !('access' in (defaults[key] as object)),
      [key, 'access'],
      `no access current is known for ${name}`,
    );
    return { ...defaults[key], ...own } as Plan[Key];
  };
  const amount = (key: 'sleepCycles' | 'soakSeconds'): number => {
    settings.refuse(Boolean(given[key]) && !defaults[key], [key], `"${key}" must be 0 for ${name}`);
    return given[key] ?? defaults[key];
  };
  const { class: named, perMillion = PIXEL_CLASSES[named ?? '0'], rounding } = given.pixels;
  settings.refuse(Boolean(named && given.pixels.perMillion), ['pixels'], 'give "class" or "perMillion", not both');
  settings.refuse(
    Object.keys(given.limits).length > 0 && given.suites.every((suite) => suite === DEFAULT_SUITE),
    ['limits'],
    '"limits" are for suites of your own, and this plan has none. The default suite takes "optics", "drive" and "current"',
  );
  given.suites.forEach((suite, i) =>
    settings.refuse(
      suite !== DEFAULT_SUITE && !existsSync(resolve(dirname(file ?? '.'), suite)),
      ['suites', i],
      `there is no suite ${JSON.stringify(suite)}; paths start at the plan's folder`,
    ),
  );
  return {
    name: given.name ?? (file ? basename(file).replace(/(\.plan)?\.json$/i, '') : DEFAULT_SUITE),
    suites: given.suites,
    pixels: {
      perMillion,
      rounding,
      allowed: countsFor(perMillion, module.surface.lattice ? width * height : 0, rounding),
    },
    icons: given.icons && module.info.icons === true,
    optics: part('optics'),
    drive: part('drive'),
    current: part('current'),
    powerCycles: given.powerCycles ?? defaults.powerCycles,
    sleepCycles: amount('sleepCycles'),
    soakSeconds: amount('soakSeconds'),
    limits: given.limits,
  };
}
