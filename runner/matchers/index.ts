import { toBreakRule, toObeyDatasheet } from './datasheet';
import { toBeWithinLimits, toMeasure } from './measure';
import { toFollow, toHaveSent } from './sequence';
import { toShow } from './show';
import { toMatchGlassSnapshot } from './snapshot';
import { toHaveState } from './state';
import type { LcdrigMatchers } from './types';

export const matchers: Record<keyof LcdrigMatchers, jest.CustomMatcher> = {
  toShow,
  toMatchGlassSnapshot,
  toHaveState,
  toFollow,
  toHaveSent,
  toObeyDatasheet,
  toBreakRule,
  toMeasure,
  toBeWithinLimits,
};
