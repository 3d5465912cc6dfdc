import type {} from 'expect';
import type { Duration } from '../../framework/base/duration';
import type { GivenLimits, ReadingLimits } from '../../framework/base/limits';
import type { PIN_RULES } from '../../framework/bus/pins/rules';
import type { Step } from '../../framework/bus/steps';
import type { CAUSE_RULES } from '../../framework/captures/causes/rules';
import type { CAPTURE_RULES } from '../../framework/captures/rules';
import type { TextOptions } from '../../framework/chips/display';
import type { ChipRule, ChipState, ReadingName, SignalName } from '../../framework/chips/public-types';
import type { Picture } from '../../framework/glass/picture';
import type { Region } from '../../framework/glass/region';
import type { Text } from '../../framework/glass/text';
import type { PixelCounts } from '../../framework/qualification/pixel-classes';
import type { DriveLimits } from '../../framework/results/drive-check';

export type RuleName = ChipRule | keyof typeof PIN_RULES | keyof typeof CAPTURE_RULES | keyof typeof CAUSE_RULES;

export interface CompareOptions {
  /** Judge only this part of the glass. The picture may be the region's size or the glass's. */
  region?: Region;
  /** Pixels to leave out: regions, or a glass-sized picture that is on there. */
  mask?: Region | readonly Region[] | Picture;
  /** How many pixels may be wrong. */
  tolerance?: number;
}

export interface ShowOptions extends CompareOptions {
  /** The top left corner of a picture smaller than the glass. Only that part is judged. */
  at?: { x: number; y: number };
  /** How long the picture may take to appear. */
  within?: Duration;
}

export interface ShowTextOptions extends TextOptions {
  within?: Duration;
  /** How many dots or segments may be wrong. */
  tolerance?: number;
}

export interface SnapshotOptions extends CompareOptions {
  name?: string;
}

export interface DefectOptions {
  /** How many faulty pixels of each kind make the check marginal, and not a failure. */
  allow?: Partial<PixelCounts>;
}

export interface StateOptions {
  chip?: 'master' | 'slave';
  within?: Duration;
}

export interface DatasheetOptions {
  allow?: RuleName | readonly RuleName[];
}

export interface Measurement extends GivenLimits {
  name: string;
  unit: string;
}

export interface QuestionOptions {
  /** Shown beside the question: a picture of the glass's size, or any PNG file. */
  picture?: Picture;
}

export interface WaveformOptions {
  /** One sample for each pixel clock or for each line, counted from the start of a frame. */
  per: 'pixel' | 'line';
  from?: number;
  /** Such as `'0010 0000'`. */
  levels: string;
}

export type OpticsLimits = { [Name in 'contrast' | 'uniformity' | 'crosstalk']?: GivenLimits };

export interface LcdrigMatchers {
  /** The glass shows this picture. */
  toShow(picture: Picture, options?: ShowOptions): Promise<void>;
  /** Character or segment glass shows this text and nothing else. It is judged dot by dot. */
  toShowText(text: Text, options?: ShowTextOptions): Promise<void>;
  /** The glass shows the PNG kept in `__glass__` beside the suite. It follows Jest's `-u` and `--ci`. */
  toMatchGlassSnapshot(options?: SnapshotOptions): Promise<void>;
  /** Starts the display, shows patterns, and finds no open or shorted line and no stuck pixel. */
  toHaveNoDefects(options?: DefectOptions): Promise<void>;
  /** Shows patterns on the running display, and measures them with the camera. */
  toMeasureOptics(limits: OpticsLimits): Promise<void>;
  /** The operator at a station answers yes. With nobody there, the check is unverified. */
  toBeConfirmed(question: string, options?: QuestionOptions): Promise<void>;
  /** The chip's registers come to hold these values in time. */
  toHaveState(state: ChipState, options: StateOptions & { within: Duration }): Promise<void>;
  /** The chip's registers hold these values. */
  toHaveState(state: ChipState, options?: StateOptions): void;
  /** The traffic is these steps from first to last, with gaps only at `anything()`. */
  toFollow(steps: readonly Step[]): void;
  /** These steps are in the traffic in this order, with anything around them. Negate it to forbid them. */
  toHaveSent(steps: Step | readonly Step[]): void;
  /** The panel got exactly these steps over the 9-bit SPI that the GPIOs make. */
  toHaveSentPanel(steps: readonly Step[]): void;
  toHaveWaveform(signal: SignalName, options: WaveformOptions): void;
  /** Passive glass is driven within these limits. With none: no DC, and a usual frame rate. */
  toDriveGlass(limits?: DriveLimits): void;
  /** There was traffic, and it raised no error and no warning. */
  toObeyDatasheet(options?: DatasheetOptions): void;
  /** The traffic raised this rule, at any severity. */
  toBreakRule(rule: RuleName): void;
  /** One of the module's readings is within limits. */
  toMeasure(reading: ReadingName, limits: ReadingLimits): void;
  /** A number that the suite measured is within limits. */
  toBeWithinLimits(measurement: Measurement): void;
}

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
   -- Jest's types are extended by declaration merging, which must repeat their parameters. */
declare global {
  namespace jest {
    interface Matchers<R> extends LcdrigMatchers {}
  }
}

declare module 'expect' {
  interface Matchers<R> extends LcdrigMatchers {}
}
