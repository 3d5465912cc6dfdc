import { play } from '../../../tests/play';
import { RULES } from './rules';

const MODULE = {
  chip: 'ssd1963',
  bus: { width: 16 },
  glass: { width: 8, height: 4, dataBits: 24, maxPixelClockMHz: 10 },
};
const pll = (mn, lock = 'W 100us|C e4|R 1') => `C e2|D ${mn} 54|C e0|D 01|${lock}|C e0|D 03|`;
const PANEL = 'C b0|D 20 00 00 07 00 03 00|C b4|D 00 0f 00 04 01 00 00 00|C b6|D 00 07 00 02 00 00 00|';
const WINDOW = 'C 2a|D 00 00 00 07|C 2b|D 00 00 00 03|';
const SET_UP = `${pll('1d 02')}C e6|D 00 ff ff|${PANEL}C f0|D 03|${WINDOW}`;
const ON = `${SET_UP}C 2c|D 0*32|C 29|`;
// A line is 2.56 µs, and a frame 20.48 µs.
const slowly = (wait) => `${ON}C 35|D 00|C 2c|${`D 1*8|W ${wait}|`.repeat(4)}`;

const raised = (text) =>
  play(text, MODULE)
    .model.findings()
    .map(({ severity, rule }) => `${severity} ${rule}`);

// What is sent, what it raises, and the nearest traffic that raises nothing.
// prettier-ignore
const CASES = [
  ['C ff', 'error prohibited-command', 'C 00'],
  ['C 3a|D 55', 'warning prohibited-command', 'C f0|D 03'],
  ['C f0|D 07', 'error prohibited-command', 'C f0|D 06'],
  ['C 26|D 11', 'error prohibited-command', 'C 26|D 00|C 26|D 01'],
  ['C 44|D 00 01', 'error prohibited-command', 'C 44|D 00 02'],
  [`${ON}C 33|D 0 0 0 4 0 0|C 37|D 0 2|C 33|D 0 0 0 3 0 0`, 'error scroll-area-invalid', `${ON}C 33|D 0 0 0 4 0 0|C 37|D 0 2|C 33|D 0 1 0 3 0 0`],
  [`${ON}C 33|D 0 2 0 2 0 0|C 37|D 0 1`, 'warning scroll-area-invalid', `${ON}C 33|D 0 2 0 2 0 0|C 37|D 0 2`],
  [`${ON}C 01|W 5ms|C f0|D 03|${WINDOW}C 2c|D 0*32`, 'warning not-initialised', `${ON}C 01|W 5ms`],
  [`${ON}C 2a|D 0 7 0 0|C 2c|D 0`, 'error window-overrun', `${ON}C 2a|D 0 7 0 7|C 2c|D 0*4`],
  ['S', 'error prohibited-command', 'C 0a|R 1'],
  ['C 2a|D 00 00 00|C 00', 'warning parameter-count', 'C 2a|D 00 00 00 07|C 00'],
  ['C 36|D 00 00|C 00', 'warning parameter-count', 'C 36|D 00|C 00'],
  ['C 01|W 4.9ms|C 00', 'warning wait-too-short', 'C 01|W 5ms|C 00'],
  [pll('1d 02', 'W 90us|C e4|R 1'), 'warning wait-too-short', pll('1d 02')],
  ['RESET 99us', 'warning reset-pulse-too-short', 'RESET 100us'],
  ['C 00|W 199ns|C 00', 'warning cycle-too-fast', 'C 00|W 200ns|C 00'],
  [`${ON}C 00|W 25ns|C 00`, 'warning cycle-too-fast', `${ON}C 00|W 26ns|C 00`],
  [pll('21 02'), 'warning pll-too-fast', pll('20 02')],
  [pll('18 02'), 'warning vco-out-of-range', pll('19 02')],
  [pll('4f 07'), 'warning vco-out-of-range', pll('4e 07')],
  [pll('1d 02', 'W 100us'), 'note pll-not-checked', pll('1d 02')],
  [`${SET_UP}C 2c|D 0*32`, 'warning not-initialised', ON],
  [`${ON}C 2c|D 0*33`, 'error window-overrun', `${ON}C 2c|D 0*32`],
  [`${ON}C 2c|D 0*31|C 2c|D 0*32`, 'warning window-underrun', `${ON}C 2c|D 0*31|C 3c|D 0`],
  [`${ON}C 2a|D 00 08 00 08|C 2c|D 0*4`, 'error address-out-of-range', `${ON}C 2a|D 00 07 00 07|C 2c|D 0*4`],
  [`${ON}C f0|D 04|C 2c|D 0*32`, 'error format-wider-than-bus', `${ON}C f0|D 02|C 2c|D 0*48`],
  [`${ON}C 33|D 00 01 00 03 00 01|C 37|D 00 02`, 'error scroll-area-invalid', `${ON}C 33|D 00 01 00 02 00 01|C 37|D 00 02`],
  [`${ON}C 30|D 00 01 00 04|C 12`, 'warning partial-area-invalid', `${ON}C 30|D 00 01 00 03|C 12`],
  [`${ON}C e6|D 01 ff ff`, 'warning panel-mismatch', `${ON}C e6|D 01 99 98`],
  [`${ON}C b0|D 00 00 00 07 00 03 00`, 'warning panel-mismatch', `${ON}C b0|D 20 00 00 07 00 03 00`],
  [`${ON}C b4|D 00 0a 00 04 01 00 00 00`, 'warning timing-invalid', `${ON}C b4|D 00 0b 00 04 01 00 00 00`],
  [`${SET_UP}C 29`, 'warning unwritten-ram-visible', SET_UP],
  [`${ON}C 10|W 5ms|C e5|C 29`, 'error write-in-deep-sleep', `${ON}C 10|W 5ms|C e5|R 2|W 100us|C 11`],
  [slowly('30us'), 'warning tearing', slowly('30us').replace('C 35|D 00|', '')],
  [`${ON}C be|D 00 ff 01 00 00 00`, 'note backlight-setup', `${ON}C be|D 01 ff 01 00 00 00`],
  [`${ON}C bc|D 41 80 40 01`, 'note not-modelled', `${ON}C bc|D 40 80 40 01`],
];

test.each(CASES.map(([bad, finding, good]) => [finding, bad.slice(-40), bad, good]))(
  '%s: %s',
  (finding, _, bad, good) => {
    expect(raised(bad)).toEqual([finding]);
    expect(raised(good)).toEqual([]);
  },
);

test('every rule has a case', () => {
  expect(new Set(CASES.map(([, finding]) => finding.split(' ')[1]))).toEqual(new Set(Object.keys(RULES)));
});
