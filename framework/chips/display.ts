/** The driver that suites get as `dut.display`. */
import type { Command } from '../bus/command';
import type { Image } from '../glass/colour-frame';
import type { Picture } from '../glass/picture';
import type { Text } from '../glass/text';
import type { PixelFormat } from './parts/pixel-formats';

export interface TextOptions {
  /** On segment glass: the icons that are on. All others are off. */
  icons?: readonly string[];
}

export interface InitOptions {
  /** On mono glass. */
  driveVolts?: number;
  /** On a controller with a panel behind it. */
  frameHz?: number;
  pwmHz?: number;
  format?: PixelFormat;
}

/** Makes a frame of the glass's size from a picture. */
export type Resolve = (picture: Picture) => Promise<Image>;

/** lcdrig's own driver. A family has the optional methods that its chips allow. */
export interface Display {
  /** Resets the chip, powers it up in the datasheet's order, and turns a blank display on. */
  init(options?: InitOptions): Promise<void>;
  /** Puts a picture in RAM so that it shows upright after `init`. Only what changed is sent. */
  draw(picture: Picture): Promise<void>;
  /** Makes character or segment glass show this text and nothing else. */
  print?(text: Text, options?: TextOptions): Promise<void>;
  /** On character glass: writes at the cursor, as the chip's entry mode has it. */
  writeText?(text: string): Promise<void>;
  /** Defines the CGRAM glyph of a code from 0 to 7, as ASCII art or a number a row. The cursor stays. */
  defineGlyph?(code: number, rows: string | readonly (string | number)[]): Promise<void>;
  clear(): Promise<void>;
  /** Sends named commands as they are. */
  send(...commands: Command[]): Promise<void>;
  /** Sets the contrast register, and with it the drive voltage. */
  setContrast?(level: number): Promise<void>;
  /** Power save with everything off. */
  sleep(): Promise<void>;
  /** Power save with the static indicator on. */
  standby?(): Promise<void>;
  /** Stops the clocks too. */
  deepSleep?(): Promise<void>;
  /** Returns as the vertical blanking starts. */
  waitForBlanking?(): Promise<void>;
  wake(): Promise<void>;
  /** Brings the chip to where its supply may be removed. */
  powerOff(): Promise<void>;
}

// prettier-ignore
export const DISPLAY_METHODS = Object.keys({
  init: 0, draw: 0, print: 0, writeText: 0, defineGlyph: 0, clear: 0, send: 0, setContrast: 0,
  sleep: 0, standby: 0, deepSleep: 0, waitForBlanking: 0, wake: 0, powerOff: 0,
} satisfies Record<keyof Display, 0>) as (keyof Display)[];
