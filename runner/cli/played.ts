/** Traffic that was played into the emulator, and what came of it. */
import { figure } from '../../framework/base/words';
import type { Finding } from '../../framework/bus/findings';
import type { Obscurity } from '../../framework/chips/abilities';
import type { Readings } from '../../framework/chips/family';
import type { Device } from '../../framework/faults/device';
import type { Image } from '../../framework/glass/colour-frame';
import type { Recording } from '../../framework/results/steps';
import type { Intent, Judgement } from './intent';

export const BLANKED = 'The program blanked the glass as it ended. This is the picture from before that.';

export interface Played extends Recording {
  /** The file or the program that the traffic came from. */
  readonly source: string;
  readonly startedAt: Date;
  /** Whether the chip had been powered long before time 0. */
  readonly wasPowered: boolean;
  /** With their causes, and put right where the source, and not the driver, may be at fault. */
  readonly findings: Finding[];
  /** Whether the program was lcdrig, which has judged its own traffic and breaks rules on purpose. */
  readonly isOwn?: boolean;
  /** Set when the program that made the traffic failed. */
  readonly failure?: { readonly message: string; readonly status: number };
  /** The module as it was before the program blanked it on its way out. */
  readonly beforeBlanking?: Device;
  /** Where it was read before the traffic was made. */
  readonly intent?: Intent;
  /** More fields for `--json`. */
  readonly extra?: object;
}

export interface Playback extends Played {
  /** The picture to show: the last, or the one from before the blanking. */
  readonly frame: Image;
  readonly text?: string[];
  readonly readings: Readings;
  /** Why a person would not see `frame`. */
  readonly obscurity?: Obscurity;
  readonly judgement?: Judgement;
}

export function hasErrors({ findings }: Playback): boolean {
  return findings.some(({ severity }) => severity === 'error');
}

export function readingLines({ readings, module }: Playback): string[] {
  return Object.entries(readings).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name} ${figure(value)} ${module.family.units[name]}`],
  );
}

export function unseenLines({ obscurity, judgement }: Playback): string[] {
  return obscurity && !judgement?.check.obscurity
    ? [`These are the driven pixels, which a person would not see. ${obscurity.message}`]
    : [];
}
