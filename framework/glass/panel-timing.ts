/** The signal that an active panel is sent. */

export type AxisTiming = Record<'sync' | 'backPorch' | 'active' | 'frontPorch', number>;

export interface PanelTiming {
  horizontal: AxisTiming;
  vertical: AxisTiming;
  pixelClockMHz: number;
  frameHz: number;
}
