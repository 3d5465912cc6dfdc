/** Bleed and moiré defeat a comparison of single colour pixels, so flat areas are judged, and defects found on them. */
import type { ColourFrame } from '../../glass/colour-frame';
import { Frame } from '../../glass/frame';
import { linear } from '../photo';
import { median } from '../statistics';

/** Pixels this near another colour are mixed with it. */
const BLEED = 2;
const TILE = 8;
/** How far a flat area may be from its colour, in the square root of light: about an eighth of the range. */
const AREA_ERROR = 0.13;
/** How far one pixel may stand out from the area around it, in light. */
const DEFECT = 0.25;

export interface ColourVerdict {
  /** Off along the edges between flat areas. */
  readonly judged: Frame;
  readonly wrong: Frame;
  /** Detail too fine to judge. */
  readonly doubtful: Frame;
}

function anyNear(x: number, y: number, size: Frame | ColourFrame, holds: (i: number) => boolean): boolean {
  for (let v = Math.max(0, y - BLEED); v <= Math.min(size.height - 1, y + BLEED); v++) {
    for (let u = Math.max(0, x - BLEED); u <= Math.min(size.width - 1, x + BLEED); u++)
      if (holds(v * size.width + u)) return true;
  }
  return false;
}

export function judgeColour(expected: ColourFrame, actual: ColourFrame): ColourVerdict {
  const { width, height, pixels } = expected;
  const flat = Frame.from(expected, (x, y) => !anyNear(x, y, expected, (i) => pixels[i] !== pixels[y * width + x]));
  // An edge is vouched for by the flat area of its own colour beside it. A thin line has none.
  const doubtful = Frame.from(
    expected,
    (x, y) =>
      !flat.get(x, y) && !anyNear(x, y, expected, (i) => flat.pixels[i] === 1 && pixels[i] === pixels[y * width + x]),
  );
  const wrong = new Frame(expected);

  for (let top = 0; top < height; top += TILE) {
    for (let left = 0; left < width; left += TILE) {
      const areas = new Map<number, number[]>();
      for (let y = top; y < Math.min(top + TILE, height); y++) {
        for (let i = y * width + left; i < y * width + Math.min(left + TILE, width); i++) {
          if (flat.pixels[i]) (areas.get(pixels[i]) ?? areas.set(pixels[i], []).get(pixels[i]))?.push(i);
        }
      }
      for (const [colour, area] of areas) {
        for (const shift of [16, 8, 0]) {
          const lights = area.map((i) => linear((actual.pixels[i] >> shift) & 0xff));
          const usual = median(lights);
          const isOff =
            Math.abs(Math.sqrt(usual + 0.01) - Math.sqrt(linear((colour >> shift) & 0xff) + 0.01)) > AREA_ERROR;
          area.forEach((i, n) => {
            // The outermost pixels are mixed with the dark bezel.
            const [x, y] = [i % width, Math.floor(i / width)];
            const isRim = x === 0 || y === 0 || x === width - 1 || y === height - 1;
            const lost = (usual - lights[n]) / (isRim ? 2.4 : 1);
            if (isOff || lights[n] - usual > DEFECT || lost > DEFECT) wrong.pixels[i] = 1;
          });
        }
      }
    }
  }
  return {
    judged: new Frame(
      expected,
      flat.pixels.map((pixel, i) => pixel | doubtful.pixels[i]),
    ),
    wrong,
    doubtful,
  };
}
