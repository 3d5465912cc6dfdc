import { ParallelTransport } from '../transports';
import { ChardevLines } from './index';

jest.mock('./chip', () => ({ withChip: (_, use) => use(0) }));
jest.mock('node:fs', () => ({ ...jest.requireActual('node:fs'), closeSync: () => undefined }));

/** The lines over an addon that notes what it is asked, by BCM number. */
function wired(pins, more = {}) {
  const calls = [];
  let bcm;
  const pinsIn = (mask) => bcm.filter((_, bit) => (mask >> bit) & 1).sort((a, b) => a - b);
  const configure = (_, offsets, outputs, levels, up, down) => {
    bcm = [...offsets];
    calls.push({ outputs: pinsIn(outputs), up: pinsIn(up & ~outputs), down: pinsIn(down & ~outputs) });
    return 0;
  };
  const play = (_, states, before) => {
    calls.push({ changes: Array.from(states, (state, i) => pinsIn(state ^ (i > 0 ? states[i - 1] : before))) });
    return 0;
  };
  const rig = { pins: new Map(Object.entries(pins)), module: { info: { bus: {} }, cycleNs: 0 }, ...more };
  const addon = { consumer: () => '', request: configure, configure, play };
  return { lines: new ChardevLines({ addon }, rig), calls };
}

test.each(['wr', 'e'])('a burst is one call, in which the latching edge of %s goes alone', (strobe) => {
  const pins = { d5: 6, [strobe]: 23, d4: 5 };
  const { lines, calls } = wired(pins);
  new ParallelTransport(lines, Object.keys(pins)).write(Uint8Array.of(0x10, 0x20, 0x20), false);
  lines.flush();
  expect(calls.slice(1)).toEqual([{ changes: [[5, 23], [23], [5, 6, 23], [23], [23], [23]] }]);
});

test.each([
  [false, [], [4, 25]],
  [true, [4], [25]],
])('released pins keep no pull but those that hold the module off (active low: %s)', (powerActiveLow, up, down) => {
  const pins = { reset: 25, power: 4, cs: 8, d0: 5 };
  const { lines, calls } = wired(pins, { powerActiveLow });
  for (const role of Object.keys(pins)) lines.open(role, 1);
  lines.flush();
  lines.close();
  expect(calls.at(-1)).toEqual({ outputs: [], up, down });
});
