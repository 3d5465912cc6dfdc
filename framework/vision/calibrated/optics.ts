/** Contrast, uniformity and crosstalk, from the light in one channel of the camera. */
import { median } from '../../base/averages';
import { Frame } from '../../glass/frame';
import { contains, type Region } from '../../glass/region';
import type { Layout } from '../layout';

export interface Optics {
  /** Bright over dark, in the middle of the glass. */
  readonly contrast: number;
  /** The dimmest of nine places over the brightest, in per cent. The rig's own lighting is part of it. */
  readonly uniformity: number;
  /** The most that a driven window changes the undriven glass beside it, in per cent of the bright level. */
  readonly crosstalk: number;
}

export const OPTICS_UNITS: Record<keyof Optics, string> = { contrast: ': 1', uniformity: '%', crosstalk: '%' };

/** `lightOf` shows a picture and gives each pixel's light. */
export async function measureOptics(
  layout: Layout,
  lightOf: (picture: Frame) => Promise<Float32Array>,
): Promise<Optics> {
  const { width, height } = layout;
  /** The middle half of one of nine equal parts. */
  const ninth = (column: number, row: number): Region => ({
    x: ((column + 0.25) * width) / 3,
    y: ((row + 0.25) * height) / 3,
    width: width / 6,
    height: height / 6,
  });
  const level = (cells: Float32Array, region: Region): number =>
    median(cells.filter((_, i) => contains(region, i % width, Math.floor(i / width))));

  const blank = await lightOf(Frame.from(layout, () => false));
  const filled = await lightOf(Frame.from(layout, () => true));
  const middle = { x: width / 3, y: height / 3, width: width / 3, height: height / 3 };
  const windowed = await lightOf(Frame.from(layout, (x, y) => contains(middle, x, y)));
  const [bright, dark] = layout.polarity === 'dark-on-light' ? [blank, filled] : [filled, blank];
  const nine = Array.from({ length: 9 }, (_, i) => level(bright, ninth(i % 3, Math.floor(i / 3))));
  // The corners share no line with the window, so they tell how the light itself changed between the two shots.
  const drift = median(
    [ninth(0, 0), ninth(2, 0), ninth(0, 2), ninth(2, 2)].map((each) => level(windowed, each) / level(blank, each)),
  );
  const changes = [ninth(1, 0), ninth(1, 2), ninth(0, 1), ninth(2, 1)].map(
    (each) => Math.abs(level(windowed, each) / drift - level(blank, each)) / level(bright, each),
  );
  const contrast = nine[4] / level(dark, ninth(1, 1));
  // A glass that shows nothing is perfectly even, and must not pass for that.
  if (!(contrast > 1.05)) return { contrast, uniformity: NaN, crosstalk: NaN };
  return { contrast, uniformity: (100 * Math.min(...nine)) / Math.max(...nine), crosstalk: 100 * Math.max(...changes) };
}
