import { ColourFrame } from '../glass/colour-frame';
import { asMono, compare } from './compare';

const pixel = (colour) => new ColourFrame({ width: 1, height: 1 }, Uint32Array.of(colour));

test.each([
  ['white for green', 0x00ff00, 0xffffff, 1],
  ['a blurred white for green', 0x00ff00, 0xb0f4b0, 1],
  ['white for light grey', 0xd0d0d0, 0xffffff, 1],
  ['light grey for white', 0xffffff, 0xd0d0d0, 0],
  ['black for green', 0x00ff00, 0x000000, 0],
  ['red for black', 0x000000, 0xff0000, 1],
])('a pixel that shows %s is told as too bright or too dark', (_, expected, actual, level) => {
  expect(asMono(compare(pixel(expected), pixel(actual))).actual.pixels[0]).toBe(level);
});
