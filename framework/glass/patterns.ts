import { checkInteger } from '../input/arguments';
import { noiseBytes } from '../random';
import { dotRows, Frame, Pattern } from './frame';
import type { Size } from './frame';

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

/** Test pictures that fit any glass. */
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
};
