/** A module file's content. docs/modules.md describes each key. */
export interface ModuleSettings {
  version?: 1;
  /** Start from a preset, and change only what is given. */
  preset?: string;
  chip?: string;
  bus?: { kind?: 'spi' | '8080' | '6800'; width?: number };
  glass?: {
    width?: number;
    height?: number;
    firstSeg?: number;
    mirrorX?: boolean;
    mirrorY?: boolean;
    comOffset?: number;
    icons?: boolean;
    driveVolts?: readonly [min: number, max: number];
    polarity?: 'dark-on-light' | 'light-on-dark';
    dataBits?: 18 | 24;
    serial?: 'rgb' | 'rgb-dummy';
    maxPixelClockMHz?: number;
    pixelClockMHz?: number;
    frameHz?: number;
    horizontalTotal?: number;
    horizontalSync?: number;
    horizontalBackPorch?: number;
    verticalTotal?: number;
    verticalSync?: number;
    verticalBackPorch?: number;
    spi?: { sck: number; cs: number; sdo: number };
  };
  crystalMHz?: number;
  vdd?: number;
  externalSupply?: boolean;
  revision?: '3.1' | '1.5';
  duty?: number;
  oscillatorKHz?: number;
  booster?: number;
  resistors?: { r1: number; r2: number };
  temperatureC?: number;
  cascade?: boolean;
}
