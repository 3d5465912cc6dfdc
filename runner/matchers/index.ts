import { counted } from '../../framework/base/words';
import { toBreakRule, toObeyDatasheet } from './datasheet';
import { toDriveGlass } from './drive';
import { toHaveNoDefects, toMeasureOptics } from './inspect';
import { toBeWithinLimits, toMeasure } from './measure';
import { toBeConfirmed } from './operator';
import { toFollow, toHaveSent } from './sequence';
import { toShow } from './show';
import { toHaveSentPanel, toHaveWaveform } from './signals';
import { toMatchGlassSnapshot } from './snapshot';
import { toHaveState } from './state';
import { toShowText } from './text';
import type { LcdrigMatchers } from './types';

/** An argument that was dropped in silence would be a check that was never made. */
function taking(most: number, matcher: jest.CustomMatcher): jest.CustomMatcher {
  return function (received, ...rest) {
    if (rest.length > most) {
      throw new TypeError(
        `${matcher.name} takes ${counted(most, 'argument')}, not ${rest.length}; several steps go in one array`,
      );
    }
    return matcher.call(this, received, ...rest);
  };
}

export const matchers: Record<keyof LcdrigMatchers, jest.CustomMatcher> = {
  toShow: taking(2, toShow),
  toShowText: taking(2, toShowText),
  toMatchGlassSnapshot: taking(1, toMatchGlassSnapshot),
  toHaveNoDefects: taking(1, toHaveNoDefects),
  toMeasureOptics: taking(1, toMeasureOptics),
  toBeConfirmed: taking(2, toBeConfirmed),
  toHaveState: taking(2, toHaveState),
  toFollow: taking(1, toFollow),
  toHaveSent: taking(1, toHaveSent),
  toHaveSentPanel: taking(1, toHaveSentPanel),
  toHaveWaveform: taking(2, toHaveWaveform),
  toDriveGlass: taking(1, toDriveGlass),
  toObeyDatasheet: taking(1, toObeyDatasheet),
  toBreakRule: taking(1, toBreakRule),
  toMeasure: taking(2, toMeasure),
  toBeWithinLimits: taking(1, toBeWithinLimits),
};
