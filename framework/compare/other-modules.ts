/** A picture in the wrong place may be the fault of the module file, and not of the driver. */
import { listed } from '../base/words';
import type { Image } from '../glass/colour-frame';
import type { PictureCause } from './cause';

/** A module with the same chip that is wired another usual way: a preset, or other values for keys of `glass`. */
export type OtherModule = (
  { readonly preset: string } | { readonly glass: Readonly<Record<string, number | boolean>> }
) & {
  /** What it would show after the same traffic. */
  frame(): Image;
};

/** What another wiring can account for. */
const OF_WIRING: readonly PictureCause['id'][] = [
  'mirrored',
  'rotated',
  'start-line',
  'column-offset',
  'page-order',
  'inverted',
  'red-blue-swapped',
];

export function mayBeWiring(causes: readonly PictureCause[]): boolean {
  return causes.some(({ id }) => OF_WIRING.includes(id));
}

/** `claim` is what holds of the first module whose picture `fits`. */
export function otherWiring(
  modules: Iterable<OtherModule>,
  fits: (picture: Image) => boolean,
  claim: string,
): PictureCause[] {
  for (const other of modules) {
    if (!fits(other.frame())) continue;
    const name =
      'preset' in other
        ? `the preset ${other.preset}`
        : `a module whose "glass" has ${listed(Object.entries(other.glass).map(([key, value]) => `"${key}": ${value}`))}`;
    return [{ id: 'module-wiring', message: `The module file may be what is wrong: ${claim} on ${name}.` }];
  }
  return [];
}
