import { checkInteger } from '../base/input/arguments';
import { noiseBytes } from '../base/random';
import { ColourFrame, formatColour, WHITE } from './colour-frame';
import { Frame } from './frame';
import { Pattern } from './pattern';
import { dotRows, type Size } from './transformable';

function from(name: string, isOn: (x: number, y: number, size: Size) => boolean): Pattern {
  return new Pattern(name, (size) => Frame.from(size, (x, y) => isOn(x, y, size)));
}

/** A pattern that must fit: a line off the glass would be a blank picture, and pass on a dead module. */
function placed(name: string, at: { x?: number; y?: number }): Pattern {
  return new Pattern(name, (size) => {
    checkInteger(`${name}: x`, at.x ?? 0, 0, size.width - 1);
    checkInteger(`${name}: y`, at.y ?? 0, 0, size.height - 1);
    return Frame.from(size, (x, y) => x === (at.x ?? x) && y === (at.y ?? y));
  });
}

function band(position: number, width: number): number {
  return Math.floor(position / checkInteger('the size of a square or stripe', width, 1));
}

function onBorder(x: number, y: number, size: Size): boolean {
  return y < dotRows(size) && (x === 0 || y === 0 || x === size.width - 1 || y === dotRows(size) - 1);
}

function onLetterF(x: number, y: number): boolean {
  const inStroke = (top: number, right: number): boolean => y >= top && y < top + 3 && x < right;
  return x >= 3 && y >= 3 && y < 21 && (x < 6 || inStroke(3, 16) || inStroke(10, 13));
}

type Colour = number | `#${string}`;

function colourOf(colour: Colour): number {
  return typeof colour === 'string' && /^#[0-9a-f]{6}$/i.test(colour)
    ? parseInt(colour.slice(1), 16)
    : checkInteger("a colour, written '#rrggbb' or 0xRRGGBB,", colour, 0, WHITE);
}

function inColours(name: string, colourAt: (x: number, y: number, size: Size) => Colour): Pattern<ColourFrame> {
  return new Pattern(name, (size) => ColourFrame.from(size, (x, y) => colourOf(colourAt(x, y, size))));
}

const BARS = [0xffffff, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0x000000];

/** Test pictures that fit any glass. On a colour glass the mono ones are white on black. */
export const patterns = {
  /** Your own pattern, from a function of the pixel. */
  from,
  blank: (): Pattern => from('blank', () => false),
  filled: (): Pattern => from('filled', () => true),
  /** The top left square is on. */
  checkerboard: (square: number = 1): Pattern =>
    from(`checkerboard of ${square}`, (x, y) => (band(x, square) + band(y, square)) % 2 === 0),
  verticalStripes: (width: number = 1): Pattern =>
    from(`vertical stripes of ${width}`, (x) => band(x, width) % 2 === 0),
  horizontalStripes: (height: number = 1): Pattern =>
    from(`horizontal stripes of ${height}`, (_, y) => band(y, height) % 2 === 0),
  /** Lines going down and to the right from the top left corner. No two rows are alike, so every scroll shows. */
  diagonal: (): Pattern => from('diagonal', (x, y, size) => y < dotRows(size) && x % dotRows(size) === y),
  border: (): Pattern => from('border', onBorder),
  /** A border with an F at the top left, which shows any mirror or turn. */
  orientation: (): Pattern =>
    from('orientation', (x, y, size) => onBorder(x, y, size) || (y < dotRows(size) && onLetterF(x, y))),
  column: (x: number): Pattern => placed(`column ${x}`, { x: checkInteger('column: x', x) }),
  row: (y: number): Pattern => placed(`row ${y}`, { y: checkInteger('row: y', y) }),
  pixel: (x: number, y: number): Pattern =>
    placed(`pixel ${x},${y}`, { x: checkInteger('pixel: x', x), y: checkInteger('pixel: y', y) }),
  /** Random pixels, the same for the same seed. */
  noise: (seed: number = 1): Pattern =>
    new Pattern(`noise ${seed}`, (size) => {
      const bytes = noiseBytes(size.width * size.height, checkInteger('noise: seed', seed));
      return Frame.from(size, (x, y) => bytes[y * size.width + x] >= 0x80);
    }),
  /** Your own colour pattern, from a function of the pixel. */
  inColours,
  solid(colour: Colour): Pattern<ColourFrame> {
    const value = colourOf(colour);
    return new Pattern(
      `solid ${formatColour(value)}`,
      (size) => new ColourFrame(size, new Uint32Array(size.width * size.height).fill(value)),
    );
  },
  /** White, yellow, cyan, green, magenta, red, blue and black. */
  colourBars: (): Pattern<ColourFrame> =>
    inColours('colour bars', (x, _, { width }) => BARS[Math.floor((8 * x) / width)]),
  /** Red at the top left, then clockwise green, white and blue, which shows any mirror, turn or exchange of colours. */
  quadrants: (): Pattern<ColourFrame> =>
    inColours(
      'quadrants',
      (x, y, { width, height }) =>
        [0xff0000, 0x00ff00, 0x0000ff, WHITE][Number(2 * x >= width) + 2 * Number(2 * y >= height)],
    ),
  /** Red rises to the right and green downwards, and blue falls to the right. */
  gradient: (): Pattern<ColourFrame> =>
    inColours('gradient', (x, y, { width, height }) => {
      const across = Math.floor((256 * x) / width);
      return (across << 16) | (Math.floor((256 * y) / height) << 8) | (255 - across);
    }),
  colourNoise: (seed: number = 1): Pattern<ColourFrame> =>
    new Pattern(`colour noise ${seed}`, (size) => {
      const bytes = noiseBytes(4 * size.width * size.height, checkInteger('colourNoise: seed', seed));
      return new ColourFrame(
        size,
        new Uint32Array(bytes.buffer).map((word) => word & WHITE),
      );
    }),
};
