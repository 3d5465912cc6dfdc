import { address, commands as c } from './commands';
import { comPad, segPad, SOLOMON_MEMBERS } from './members';

// Tables 4 and 5, and ST7565R pages 47 and 48.
// prettier-ignore
const BYTES = [
  [c.columnLow(5), '05'], [c.columnHigh(8), '18'], [c.resistorRatio(7), '27'], [c.startLine(63), '7f'],
  [c.powerControl({ booster: false, regulator: true, buffer: true }), '2b'], [c.contrast(0x25), '8125'],
  [c.segmentRemap(), 'a1'], [c.alternateBias(false), 'a2'], [c.entireOn(), 'a5'], [c.reverse(), 'a7'],
  [c.multiplex(17), 'a810'], [c.analogControl({ oscillator: 6, tc: 4, biasSet: 2 }), 'a9d2'], [c.quarterBias(), 'ab'],
  [c.indicatorOff(), 'ac'], [c.indicator('fast-blink'), 'ad02'], [c.displayOff(), 'ae'], [c.displayOn(), 'af'],
  [c.page(8), 'b8'], [c.comRemap(), 'c8'], [c.displayOffset(7), 'd307'], [c.displayOffset(-7), 'd339'],
  [c.framePhases(5), 'd410'], [c.framePhases(5, '1.5'), 'd222'], [c.readModifyWrite(), 'e0'], [c.softwareReset(), 'e2'],
  [c.nop(), 'e3'], [c.endReadModifyWrite(), 'ee'], [c.sleepMode(), 'ac00'], [c.normalMode(), 'ad00'], [c.boosterRatio(6), 'f803'],
];

test.each(BYTES.map(([command, bytes]) => [command.name, bytes, command]))('%s encodes as %s', (_, bytes, command) => {
  expect(Buffer.from(command.bytes).toString('hex')).toBe(bytes);
});

test('a value outside its field is refused, not cut short', () => {
  expect(() => c.contrast(64)).toThrow('contrast: level takes 0 to 63, not 64');
  expect(() => c.page(9)).toThrow('0 to 8');
  expect(() => c.startLine()).toThrow('not undefined');
  expect(() => c.powerControl({ boster: true })).toThrow('did you mean "booster"');
  expect(() => address(0, 132)).toThrow('0 to 131');
});

test('die pads follow Tables 2 and 3', () => {
  const { ssd1811, ssd1812, ssd1813, ssd1815 } = SOLOMON_MEMBERS;
  expect([0, 131].map(segPad)).toEqual([137, 268]);
  expect([0, 19, 31, 32, 52, 53, 63].map((com) => comPad(ssd1815, com))).toEqual([135, 116, 104, 269, 289, 1, 11]);
  expect([comPad(ssd1811, 24), comPad(ssd1812, 53), comPad(ssd1813, 15), comPad(ssd1813, 16)]).toEqual([
    269, 6, 120, 269,
  ]);
});
