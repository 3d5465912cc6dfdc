/** Says in words how a wrong colour picture is wrong. */
import { counted } from '../base/words';
import { ColourFrame, formatColour } from '../glass/colour-frame';
import type { PictureCause } from './cause';
import { coarsest, difference, type Comparison } from './compare';
import type { Advisor } from './diagnose';

const CHANNELS = ['red', 'green', 'blue'];

function recoloured(frame: ColourFrame, change: (colour: number) => number): ColourFrame {
  return new ColourFrame(frame, frame.pixels.map(change));
}

function exchanged(colour: number, a: number, b: number): number {
  const differing = ((colour >> (16 - 8 * a)) ^ (colour >> (16 - 8 * b))) & 0xff;
  return colour ^ (differing << (16 - 8 * a)) ^ (differing << (16 - 8 * b));
}

/** The slips that a picture can show, each with the picture that it would give and the bits of 36h that undo it. */
function* slips(
  expected: ColourFrame,
): Generator<[id: PictureCause['id'], what: string, picture: ColourFrame, addressBits?: number]> {
  const { width, height } = expected;
  yield [
    'red-blue-swapped',
    'with red and blue exchanged',
    recoloured(expected, (colour) => exchanged(colour, 0, 2)),
    0x08,
  ];
  yield ['inverted', 'inverted', expected.inverted()];
  yield ['mirrored', 'mirrored left to right', expected.mirroredX(), 0x02];
  yield ['mirrored', 'mirrored top to bottom', expected.mirroredY(), 0x01];
  yield ['rotated', 'turned by 180°', expected.mirroredX().mirroredY(), 0x03];
  const byColumns = new ColourFrame(
    expected,
    expected.pixels.map((_, i) => expected.pixels[(i % width) * height + Math.floor(i / width)]),
  );
  const written = 'written column by column where rows were meant';
  yield ['rotated', written, byColumns, 0x20];
  yield ['rotated', `${written}, as for a turn by 90°`, byColumns.mirroredX(), 0x60];
  yield ['rotated', `${written}, as for a turn by 270°`, byColumns.mirroredY(), 0xa0];
  const turned = expected.remapped('', (_, x, y) => [
    Math.floor((y * width) / height),
    Math.floor(((width - 1 - x) * height) / width),
  ]);
  yield ['rotated', 'turned by 90° clockwise', turned];
  yield ['rotated', 'turned by 90° anticlockwise', turned.mirroredX().mirroredY()];
  for (const [channel, name] of CHANNELS.entries()) {
    yield [
      'missing-channel',
      `with no ${name}`,
      recoloured(expected, (colour) => colour & ~(0xff0000 >> (8 * channel))),
    ];
    if (channel < 2)
      yield [
        'channels-swapped',
        `with ${name} and ${CHANNELS[channel + 1]} exchanged`,
        recoloured(expected, (colour) => exchanged(colour, channel, channel + 1)),
      ];
  }
}

/** The roll that puts the expected picture's rows where the actual one has them, if one does. */
function findRoll({ expected, actual }: Comparison<ColourFrame>, precision: number): number | undefined {
  const { width, height } = expected;
  const sums = ({ pixels }: ColourFrame): number[] =>
    Array.from({ length: height }, (_, y) =>
      pixels.subarray(y * width, (y + 1) * width).reduce((sum, colour) => (sum * 31 + (colour & precision)) | 0, 0),
    );
  const [wanted, seen] = [sums(expected), sums(actual)];
  return [...wanted.keys()].find((up) => up > 0 && seen.every((sum, y) => sum === wanted[(y + up) % height]));
}

/** `shows` says whether the glass shows a picture, by the same measure as the comparison. */
export function diagnoseColour(
  comparison: Comparison<ColourFrame>,
  shows: (picture: ColourFrame) => boolean,
  advisor?: Advisor,
): PictureCause[] {
  const { expected, actual, wrongPixels } = comparison;
  const isBlack = shows(new ColourFrame(expected));
  const why = isBlack ? advisor?.whyUniform(false) : undefined;
  if (why) return [{ id: 'blank', message: `The glass is black: ${why}.` }];
  for (const [id, what, picture, bits] of isBlack ? [] : slips(expected)) {
    const remedy = bits && advisor?.addressRemedy?.(bits);
    if (shows(picture)) return [{ id, message: `This is the expected picture ${what}${remedy ? `: ${remedy}` : ''}.` }];
  }
  const garbled = advisor?.whyGarbled?.(expected, shows);
  if (garbled) return [garbled];
  if (isBlack) return [{ id: 'blank', message: 'The glass is black.' }];
  const up = findRoll(comparison, coarsest(advisor?.precision));
  if (up) return [{ id: 'start-line', message: `This is the expected picture rolled ${counted(up, 'row')} up.` }];

  const { pixels: wrong, width } = difference(comparison);
  const box = {
    left: width,
    right: 0,
    top: Math.floor(wrong.indexOf(1) / width),
    bottom: Math.floor(wrong.lastIndexOf(1) / width),
  };
  for (let i = wrong.indexOf(1); i >= 0; i = wrong.indexOf(1, i + 1))
    [box.left, box.right] = [Math.min(box.left, i % width), Math.max(box.right, i % width)];
  const first = wrong.indexOf(1);
  const pixel = `Pixel ${first % width},${box.top} is ${formatColour(actual.pixels[first])}, but should be ${formatColour(expected.pixels[first])}.`;
  const extent = `${counted(wrongPixels, 'pixel')} differ in columns ${box.left} to ${box.right}, rows ${box.top} to ${box.bottom}.`;
  return (wrongPixels === 1 ? [pixel] : [extent, pixel]).map((message) => ({ id: 'wrong-pixels', message }));
}
