/** Bleed and moiré defeat a comparison of single colour pixels, so flat areas are judged, and defects found on them. */
import { selectMedian } from '../../base/averages';
import type { ColourFrame } from '../../glass/colour-frame';
import { Frame } from '../../glass/frame';
import { linear } from '../photo';

/** Pixels this near another colour are mixed with it. */
const BLEED = 2;
const TILE = 8;
/** How far a flat area may be from its colour, in the square root of light: about an eighth of the range. */
const AREA_ERROR = 0.13;
/** How far one pixel may stand out from the area around it, in light. */
const DEFECT = 0.25;

interface ColourVerdict {
  /** Off along the edges between flat areas. */
  readonly judged: Frame;
  readonly wrong: Frame;
  /** Detail too fine to judge. */
  readonly doubtful: Frame;
}

/** On where all of a pixel's neighbours within BLEED have its colour. */
function flatAreas({ width, height, pixels }: ColourFrame): Uint8Array {
  const flat = new Uint8Array(pixels.length).fill(1);
  // Two neighbours that differ spoil every pixel that is near both.
  const spoil = (x: number, y: number, right: number, down: number): void => {
    for (let v = Math.max(0, y + down - BLEED); v <= Math.min(height - 1, y + BLEED); v++) {
      for (let u = Math.max(0, x + right - BLEED); u <= Math.min(width - 1, x + BLEED); u++) flat[v * width + u] = 0;
    }
  };
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      if (x + 1 < width && pixels[i] !== pixels[i + 1]) spoil(x, y, 1, 0);
      if (y + 1 < height && pixels[i] !== pixels[i + width]) spoil(x, y, 0, 1);
    }
  }
  return flat;
}

/** An edge is vouched for by the flat area of its own colour beside it. A thin line has none. */
function isVouchedFor({ width, height, pixels }: ColourFrame, flat: Uint8Array, x: number, y: number): boolean {
  for (let v = Math.max(0, y - BLEED); v <= Math.min(height - 1, y + BLEED); v++) {
    for (let u = Math.max(0, x - BLEED); u <= Math.min(width - 1, x + BLEED); u++)
      if (flat[v * width + u] && pixels[v * width + u] === pixels[y * width + x]) return true;
  }
  return false;
}

/** The flat pixels of one colour in one tile. */
class Area {
  private readonly places = new Int32Array(TILE * TILE);
  private readonly lights = new Float64Array(TILE * TILE);
  private count = 0;
  private colour = 0;

  /** Takes the next area of a tile out of `pending`, and tells whether there was one. */
  take({ width, height, pixels }: ColourFrame, pending: Uint8Array, left: number, top: number): boolean {
    this.count = 0;
    for (let y = top; y < Math.min(top + TILE, height); y++) {
      for (let i = y * width + left, end = y * width + Math.min(left + TILE, width); i < end; i++) {
        if (!pending[i] || (this.count > 0 && pixels[i] !== this.colour)) continue;
        this.colour = pixels[i];
        this.places[this.count++] = i;
        pending[i] = 0;
      }
    }
    return this.count > 0;
  }

  /** Marks the pixels that are wrong in the channel at `shift`. */
  judge({ width, height, pixels }: ColourFrame, shift: number, wrong: Uint8Array): void {
    const { places, lights, count, colour } = this;
    for (let n = 0; n < count; n++) lights[n] = linear((pixels[places[n]] >> shift) & 0xff);
    const usual = selectMedian(lights, count);
    const isOff = Math.abs(Math.sqrt(usual + 0.01) - Math.sqrt(linear((colour >> shift) & 0xff) + 0.01)) > AREA_ERROR;
    for (let n = 0; n < count; n++) {
      const i = places[n];
      const lost = usual - linear((pixels[i] >> shift) & 0xff);
      if (isOff || -lost > DEFECT) wrong[i] = 1;
      else if (lost > DEFECT) {
        // The outermost pixels are mixed with the dark bezel.
        const [x, y] = [i % width, Math.floor(i / width)];
        const isRim = x === 0 || y === 0 || x === width - 1 || y === height - 1;
        if (!isRim || lost / 2.4 > DEFECT) wrong[i] = 1;
      }
    }
  }
}

export function judgeColour(expected: ColourFrame, actual: ColourFrame): ColourVerdict {
  const { width, height } = expected;
  const flat = flatAreas(expected);
  const [judged, doubtful, wrong] = [new Frame(expected, flat.slice()), new Frame(expected), new Frame(expected)];
  for (let i = flat.indexOf(0); i >= 0; i = flat.indexOf(0, i + 1)) {
    if (!isVouchedFor(expected, flat, i % width, Math.floor(i / width))) judged.pixels[i] = doubtful.pixels[i] = 1;
  }

  const area = new Area();
  for (let top = 0; top < height; top += TILE) {
    for (let left = 0; left < width; left += TILE) {
      while (area.take(expected, flat, left, top))
        for (let shift = 0; shift < 24; shift += 8) area.judge(actual, shift, wrong.pixels);
    }
  }
  return { judged, wrong, doubtful };
}
